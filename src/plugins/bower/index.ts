import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readJsonManifest } from '../../edits/json-manifest.ts';
import { once } from '../../system/once.ts';
import { foundVersion, insideProject, notReleased, targetAt } from '../kit/package-place.ts';
import type { EditStep, Plugin } from '../kit/plugin.ts';
import { type BowerOptions, bowerOptions } from './options.ts';
import { registerChecks, registerStep } from './register.ts';
import { registrationOf } from './registration.ts';

const MANIFEST = 'bower.json';

export const plugin: Plugin<BowerOptions> = {
  options: bowerOptions,
  detect: async ({ directory }) => (existsSync(join(directory, MANIFEST)) ? {} : undefined),
  async currentVersions({ directory }, project) {
    const path = insideProject(project, join(directory, MANIFEST));
    return existsSync(path) ? foundVersion(project, path, readJsonManifest(path).version) : [];
  },
  async plan(options, context) {
    const path = insideProject(context.project, join(options.directory, MANIFEST));
    const target = targetAt(context, path);
    if (!target) return notReleased(join(options.directory, MANIFEST));
    // Bower takes versions from tags, so a bower.json may well have none.
    const edit: EditStep = {
      phase: 'update-files',
      title: `set the version in ${MANIFEST}`,
      edits: async () => [readJsonManifest(path).withVersion(target.version)],
    };
    if (!options.publish) return { steps: [edit] };
    const registration = once(() => registrationOf(path, options, context.project));
    return { checks: registerChecks(registration), steps: [edit, registerStep(registration)] };
  },
};
