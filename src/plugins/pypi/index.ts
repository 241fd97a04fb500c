import { notReleased } from '../kit/package-place.ts';
import type { EditStep, Plugin } from '../kit/plugin.ts';
import { sourceCheck, uploadChecks } from './checks.ts';
import { createPypiContext } from './context.ts';
import { pypiDetection } from './detect.ts';
import { pythonEdits } from './edits.ts';
import { type PypiOptions, pypiOptions } from './options.ts';
import { packing } from './pack.ts';
import { currentVersions, packages, publishedVersions } from './packages.ts';
import { pythonScheme } from './pep440.ts';
import { readReleases } from './releases.ts';
import { uploadSteps } from './upload.ts';

export const plugin: Plugin<PypiOptions> = {
  options: pypiOptions,
  ...pypiDetection,
  scheme: pythonScheme,
  currentVersions,
  packages,
  publishedVersions,
  async plan(options, context) {
    const releases = readReleases(options, context);
    if (releases.releases.length === 0) return notReleased(`the Python package in ${options.directory}`);
    const source = sourceCheck(options, context, releases);
    const edit: EditStep = {
      phase: 'update-files',
      title: "set the Python package's version",
      edits: async () => pythonEdits(options, context.project, readReleases(options, context)),
    };
    if (!options.publish) return { checks: [source], steps: [edit] };
    const pypiContext = createPypiContext(options, context, releases);
    const steps = [edit, ...uploadSteps(pypiContext)];
    if (pypiContext.uploads.length === 0) return { checks: [source], steps };
    return { checks: [source, ...uploadChecks(pypiContext)], packing: packing(pypiContext), steps };
  },
};
