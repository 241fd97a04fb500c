import type { DeclaredChanges } from '../declared-changes.ts';
import { groupBy, packageMatcher } from '../package-kinds.ts';
import type { IndependentPackage } from './input.ts';

export interface Group {
  members: readonly IndependentPackage[];
  /** One member's release releases them all. Otherwise only those that are released anyway share a version. */
  isFixed: boolean;
}

/** The groups that each package is in: by an inherited version, by its folder, and by the rules of change files. */
export function findGroups(
  packages: readonly IndependentPackage[],
  declared: DeclaredChanges | undefined,
): Map<IndependentPackage, Group[]> {
  const matching = (patterns: readonly string[]): IndependentPackage[] => packages.filter(packageMatcher(patterns));
  const fixed = [
    ...groupBy(packages, ({ versionKey }) => versionKey).values(),
    ...groupBy(packages, ({ directory }) => directory).values(),
    ...(declared?.fixed ?? []).map(matching),
  ];
  const groups: Group[] = [
    ...fixed.map((members) => ({ members, isFixed: true })),
    ...(declared?.linked ?? []).map((patterns) => ({ members: matching(patterns), isFixed: false })),
  ];
  const found = new Map<IndependentPackage, Group[]>();
  for (const group of groups.filter(({ members }) => members.length > 1)) {
    for (const one of group.members) found.set(one, [...(found.get(one) ?? []), group]);
  }
  return found;
}
