import type { Plugin } from '../kit/plugin.ts';
import { forgeChecks } from './checks.ts';
import { createForgeContext } from './context.ts';
import type { Forge } from './forge.ts';
import { isRemoteOn, remoteAddress } from './location.ts';
import { type ForgeOptions, forgeOptions, hasAssets } from './options.ts';
import { assetPacking } from './packing.ts';
import { findRemoteForge } from './pull-requests/remote-forge.ts';
import { releaseStep } from './release-step.ts';

/** The release command for a forge: one release for each target. */
export function forgePlugin(forge: Forge): Plugin<ForgeOptions> {
  return {
    options: forgeOptions(forge),
    needsHistory: true,
    detect: async (project) => (isRemoteOn(forge, await remoteAddress(project), project) ? {} : undefined),
    remoteForge: (options, project) => findRemoteForge(forge, options, project),
    async plan(options, context) {
      const forgeContext = createForgeContext(forge, options, context);
      return {
        checks: forgeChecks(forgeContext),
        steps: forgeContext.targets.map((target) => releaseStep(forgeContext, target)),
        packing: hasAssets(options) ? assetPacking(forgeContext) : undefined,
      };
    },
  };
}
