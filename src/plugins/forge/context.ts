import { once } from '../../system/once.ts';
import type { PlanContext, Project, WorkContext } from '../kit/plugin.ts';
import { Api } from './api.ts';
import type { Forge, Releases, Site, Tagged } from './forge.ts';
import type { ForgeOptions } from './options.ts';
import { findSite, remoteAddress } from './site.ts';
import { findToken } from './token.ts';

/** All that a forge's checks and steps work with. */
export interface ForgeContext {
  forge: Forge;
  options: ForgeOptions;
  project: Project;
  /** The entry's name in marks. */
  name: string;
  targets: Tagged[];
  releases: Releases;
  site(): Promise<Site>;
  /** In a step, its requests are shown and can be interrupted. */
  api(step?: WorkContext): Promise<Api>;
}

export function createForgeContext(
  forge: Forge,
  options: ForgeOptions,
  { project, release, name }: PlanContext,
): ForgeContext {
  const site = once(async () => findSite(forge, options, await remoteAddress(project)));
  const token = once(async () => findToken(forge, await site(), project.directory, name));
  return {
    forge,
    options,
    project,
    name,
    targets: release.targets.filter((target): target is Tagged => target.tag !== undefined),
    releases: forge.releases(),
    site,
    api: async (step) => new Api(forge, await site(), await token(), step),
  };
}
