import type { Need } from '../package.ts';
import { parseVersion } from '../version.ts';
import type { PlacedPackage } from './input.ts';

/** Whether a package's range on a sibling takes this version of it. */
export function takes({ scheme }: PlacedPackage, { range }: Need, version: string): boolean {
  return range === undefined || !scheme || scheme.satisfies(scheme.spell(version), range);
}

/** Whether a peer range that follows its sibling stops taking the major that it took. Below 1.0.0, a minor is one. */
export function dropsMajor({ kind, widens }: Need, from: string | undefined, to: string): boolean {
  const series = (version: string | undefined): string => {
    const [major, minor] = parseVersion(version)?.numbers ?? [];
    return major === 0 ? `0.${minor}` : `${major}`;
  };
  return kind === 'peer' && !widens && series(from) !== series(to);
}
