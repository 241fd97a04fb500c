import { once } from '../../system/once.ts';
import type { PlanContext, Project, Target, WorkContext } from '../kit/plugin.ts';
import { Api } from './api.ts';
import type { Forge } from './forge.ts';
import { findLocation, remoteAddress } from './location.ts';
import type { ForgeOptions } from './options.ts';
import type { Releases, TaggedRelease } from './releases.ts';
import type { RepositoryLocation } from './server.ts';
import { findToken } from './token.ts';

/** All that a forge's checks and steps work with. */
export interface ForgeContext {
  forge: Forge;
  options: ForgeOptions;
  project: Project;
  /** The entry's name in marks. */
  name: string;
  /** One for each tag. */
  targets: TaggedRelease[];
  releases: Releases;
  location(): Promise<RepositoryLocation>;
  /** In a step, its requests are shown and can be interrupted. */
  api(step?: WorkContext): Promise<Api>;
}

export function createForgeContext(
  forge: Forge,
  options: ForgeOptions,
  { project, release, name }: PlanContext,
): ForgeContext {
  const location = once(async () => findLocation(forge, options, await remoteAddress(project)));
  const token = once(async () => findToken(forge, await location(), project.directory, name));
  return {
    forge,
    options,
    project,
    name,
    targets: groupByTag(release.targets),
    releases: forge.releases(),
    location,
    api: async (step) => new Api(forge, await location(), await token(), step),
  };
}

function groupByTag(targets: readonly Target[]): TaggedRelease[] {
  const byTag = new Map<string, TaggedRelease>();
  for (const target of targets) {
    const { tag, name, version, previousTag } = target;
    if (tag === undefined) continue;
    const group = byTag.get(tag) ?? { tag, name, version, previousTag, targets: [] };
    group.targets.push(target);
    byTag.set(tag, group);
  }
  return [...byTag.values()];
}
