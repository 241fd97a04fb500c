import { isSameVersion } from '../../versioning/version.ts';
import { isAtLeast } from '../kit/tool-version.ts';
import type { CargoContext } from './context.ts';
import { isFromSiblingsRegistry } from './dependency-checks.ts';
import type { CrateRelease, SiblingNeed } from './releases.ts';
import { isPublishable, readWorkspace, siblingOf } from './workspace.ts';

const LOWEST_CARGO_FOR_PACKING_TOGETHER = '1.90.0';

/** The crates that this release must publish before this one, by this entry or by another. */
export function awaitedSiblings(cargoContext: CargoContext, release: CrateRelease): SiblingNeed[] {
  return [
    ...cargoContext.needs.filter(({ dependant }) => dependant === release),
    ...needsOfOtherEntries(cargoContext, release),
  ];
}

/** Crates that this entry does not upload, and that now have the release's version. */
function needsOfOtherEntries({ uploads, release }: CargoContext, dependant: CrateRelease): SiblingNeed[] {
  return dependant.crate.dependencies.flatMap((dependency) => {
    const { origin, requirement, directory = '' } = dependency;
    if (origin !== 'path' || !requirement || uploads.some(({ crate }) => crate.directory === directory)) return [];
    // Read again, because the plan is from before the edits.
    const crate = readWorkspace(directory, undefined).members.find((member) => member.directory === directory);
    const version = crate && isPublishable(crate) ? crate.version?.found.value : undefined;
    const isReleased = release.targets.some(
      (target) => target.name === undefined && isSameVersion(target.version, version),
    );
    return crate && version && isReleased ? { dependant, dependency, sibling: { crate, version } } : [];
  });
}

/** Whether the pack step built it against its siblings' folders, and not against their packages. */
export async function isPackedAgainstFolders(cargoContext: CargoContext, release: CrateRelease): Promise<boolean> {
  return !(await canPackTogether(cargoContext)) && patchesFor(cargoContext, release).length > 0;
}

/** Cargo then serves each crate to its siblings from a local index. It does so for one registry, and with no cycle. */
export async function canPackTogether(cargoContext: CargoContext): Promise<boolean> {
  const { uploads, needs, metEarlier, registryOf } = cargoContext;
  const registries = new Set([
    ...uploads.map((one) => registryOf(one).name),
    ...needs.map((one) => one.dependency.registry),
  ]);
  if (needs.length === 0 || metEarlier.length > 0 || registries.size > 1) return false;
  if (uploads.some((release) => needsOfOtherEntries(cargoContext, release).length > 0)) return false;
  return isAtLeast(await cargoContext.installedCargo(), LOWEST_CARGO_FOR_PACKING_TOGETHER);
}

/**
 * Settings that put the folders of unpublished siblings in the place of their packages. What those need of the
 * workspace comes from its folder too, or the build would hold two copies of one crate.
 */
export function patchesFor(cargoContext: CargoContext, release: CrateRelease): string[] {
  const direct = awaitedSiblings(cargoContext, release).filter((need) => isFromSiblingsRegistry(cargoContext, need));
  const patched = new Map(direct.map(({ dependency, sibling }) => [sibling.crate, dependency.registry]));
  for (const { dependencies } of patched.keys()) {
    for (const dependency of dependencies.filter(({ isDevelopment }) => !isDevelopment)) {
      const sibling = siblingOf(cargoContext.workspace, dependency);
      if (sibling && sibling !== release.crate) patched.set(sibling, dependency.registry);
    }
  }
  return [...patched].map(
    ([{ name, directory }, registry]) => `patch.${registry}.${name}.path=${JSON.stringify(directory)}`,
  );
}
