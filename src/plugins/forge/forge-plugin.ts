import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from '../kit/plugin.ts';
import { forgeChecks } from './checks.ts';
import { createForgeContext } from './context.ts';
import type { Forge } from './forge.ts';
import { remoteAddress } from './location.ts';
import { type ForgeOptions, forgeOptions, hasAssets } from './options.ts';
import { assetPacking } from './packing.ts';
import { releaseStep } from './release-step.ts';

/** The release command for a forge: one release for each target. */
export function forgePlugin(forge: Forge): Plugin<ForgeOptions> {
  return {
    options: forgeOptions(forge),
    needsHistory: true,
    async detect(project) {
      const address = await remoteAddress(project);
      const root = project.repository?.root ?? project.directory;
      const isHere = address?.kind
        ? address.kind === forge.kind
        : address && forge.markerFiles.some((file) => existsSync(join(root, file)));
      return isHere ? {} : undefined;
    },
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
