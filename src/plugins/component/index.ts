import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import type { FileEdit } from '../../edits/file-edit.ts';
import { readJsonManifest } from '../../edits/json-manifest.ts';
import { Problem } from '../../system/problem.ts';
import { directoryOption, foundVersion, insideProject, notReleased, targetAt } from '../kit/package-place.ts';
import type { Plugin, Project } from '../kit/plugin.ts';

const MANIFEST = 'component.json';

const options = v.strictObject({ directory: directoryOption(MANIFEST) });

export const plugin: Plugin<v.InferOutput<typeof options>> = {
  options,
  async detect(project) {
    const path = join(project.directory, MANIFEST);
    return existsSync(path) && readJsonManifest(path).version !== undefined ? {} : undefined;
  },
  async currentVersions({ directory }, project) {
    const path = manifestIn(project, directory);
    return existsSync(path) ? foundVersion(project, path, readJsonManifest(path).version) : [];
  },
  async plan({ directory }, context) {
    const path = manifestIn(context.project, directory);
    const target = targetAt(context, path);
    if (!target) return notReleased(join(directory, MANIFEST));
    const title = `set the version in ${MANIFEST}`;
    return { steps: [{ phase: 'update-files', title, edits: async () => [setVersion(path, target.version)] }] };
  },
};

function manifestIn(project: Project, directory: string): string {
  return insideProject(project, join(directory, MANIFEST));
}

function setVersion(path: string, version: string): FileEdit {
  const manifest = readJsonManifest(path);
  if (manifest.version !== undefined) return manifest.withVersion(version);
  throw new Problem(`${path} has no version.`, { advice: 'Add "version" to it, with the current version.' });
}
