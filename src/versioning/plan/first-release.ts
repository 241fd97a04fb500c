import { posix } from 'node:path';
import { isExample, isProduct } from '../package-kinds.ts';
import type { IndependentPackage, PlanSettings } from './input.ts';
import { prereleaseName } from './next-version.ts';

/** A package that has never been released stays out, goes out at the version that it has, or is bumped first. */
export type FirstRelease = 'none' | 'as it is' | 'bumped';

/** `isDeclared` says that a change file asks for the package's release. */
export function firstReleasePolicy(
  packages: readonly IndependentPackage[],
  bump: string,
  settings: PlanSettings,
): (one: IndependentPackage, isDeclared: boolean) => FirstRelease {
  const released = packages.filter(({ isNew }) => !isNew);
  const folders = new Set(released.flatMap(({ directory }) => (directory === '.' ? [] : posix.dirname(directory))));
  const hasProducts = packages.some(isProduct);
  const isFirstOfAll = released.length === 0 && !settings.declared && (bump !== 'auto' || settings.isPicked === true);

  const isMeant = (one: IndependentPackage): boolean => {
    if (settings.named.includes(one.name)) return true;
    // A workspace of applications has only private packages.
    if (isFirstOfAll) return hasProducts ? isProduct(one) : one.directory !== '.' && !isExample(one);
    const isBeside = one.directory !== '.' && folders.has(posix.dirname(one.directory));
    return isBeside && isProduct(one) && one.pending !== undefined;
  };
  return (one, isDeclared) => {
    if (!isDeclared && !isMeant(one)) return 'none';
    if (one.pending === undefined || prereleaseName(settings) !== undefined) return 'bumped';
    // A change file's bump is set aside only where the package is known to be new.
    if (isDeclared) return released.length > 0 && one.isNew === true && !one.isPrivate ? 'as it is' : 'bumped';
    return released.length > 0 || bump === 'auto' ? 'as it is' : 'bumped';
  };
}
