import type { Plugin } from '../kit/plugin.ts';
import { npmChecks } from './checks/checks.ts';
import { createNpmContext } from './context.ts';
import { npmDetection } from './detect.ts';
import { type NpmOptions, npmOptions } from './options.ts';
import { npmPacking } from './pack/packing.ts';
import { publishSteps } from './upload/steps.ts';
import { npmVersions, versionStep } from './workspace/versions.ts';

export const plugin: Plugin<NpmOptions> = {
  options: npmOptions,
  warmUp: async ({ publish }) => publish && Promise.all([import('./client/config.ts'), import('./client/registry.ts')]),
  ...npmDetection,
  ...npmVersions,
  async plan(options, context) {
    const npmContext = await createNpmContext(options, context);
    return {
      checks: npmChecks(npmContext),
      steps: [versionStep(npmContext.released), ...publishSteps(npmContext)],
      ...(npmContext.uploads.length > 0 && { packing: npmPacking(npmContext) }),
    };
  },
};
