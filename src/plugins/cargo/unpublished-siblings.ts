import { isAtLeast } from '../kit/tool-version.ts';
import type { CargoContext } from './context.ts';
import { isFromSiblingsRegistry } from './dependency-checks.ts';
import type { CrateRelease } from './releases.ts';
import { siblingOf } from './workspace.ts';

const LOWEST_CARGO_FOR_PACKING_TOGETHER = '1.90.0';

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
  return isAtLeast(await cargoContext.installedCargo(), LOWEST_CARGO_FOR_PACKING_TOGETHER);
}

/**
 * Settings that put the folders of unpublished siblings in the place of their packages. What those need of the
 * workspace comes from its folder too, or the build would hold two copies of one crate.
 */
export function patchesFor(cargoContext: CargoContext, release: CrateRelease): string[] {
  const direct = cargoContext.needs.filter(
    (need) => need.dependant === release && isFromSiblingsRegistry(cargoContext, need),
  );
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
