import { once } from '../../system/once.ts';
import { foundVersion, insideProject, notReleased, targetAt } from '../kit/package-place.ts';
import type { EditStep, Plugin } from '../kit/plugin.ts';
import { sourceCheck, uploadChecks } from './checks.ts';
import { createPypiContext } from './context.ts';
import { pythonEdits } from './edits.ts';
import { type PypiOptions, pypiOptions } from './options.ts';
import { toSemver } from './pep440.ts';
import { readPythonProject } from './python-project.ts';
import { uploadStep } from './upload.ts';
import { findVersionSource } from './version-source.ts';

export const plugin: Plugin<PypiOptions> = {
  options: pypiOptions,
  detect: async ({ directory }) => readPythonProject(directory) && {},
  async currentVersions({ directory, versionFile }, project) {
    const python = readPythonProject(insideProject(project, directory));
    const source = python && findVersionSource(python, versionFile);
    if (source?.kind !== 'files') return [];
    return source.spots.flatMap(({ file, found }) => foundVersion(project, file.path, toSemver(found.value)));
  },
  async plan(options, context) {
    const directory = insideProject(context.project, options.directory);
    const target = targetAt(context, directory);
    if (!target) return notReleased(`the Python package in ${options.directory}`);
    const source = sourceCheck(directory, options.versionFile, target);
    const edit: EditStep = {
      phase: 'update-files',
      title: "set the Python package's version",
      edits: async () => pythonEdits(context.project, directory, options.versionFile, target.version),
    };
    if (!options.publish) return { checks: [source], steps: [edit] };
    const pypiContext = once(() => createPypiContext(options, context, directory, target));
    return { checks: [source, ...uploadChecks(pypiContext)], steps: [edit, uploadStep(pypiContext)] };
  },
};
