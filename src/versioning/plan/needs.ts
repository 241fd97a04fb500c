import { majorOf } from '../bump.ts';
import type { Need } from '../package.ts';
import type { PlacedPackage } from './input.ts';

/** Whether a package's range on a sibling takes this version of it. */
export function takes({ scheme }: PlacedPackage, { range }: Need, version: string): boolean {
  return range === undefined || !scheme || scheme.satisfies(scheme.spell(version), range);
}

/** Whether a peer range that follows its sibling stops taking the major that it took. */
export function dropsMajor({ kind, widens }: Need, from: string | undefined, to: string): boolean {
  return kind === 'peer' && !widens && majorOf(from) !== majorOf(to);
}
