import { count } from '../../system/words.ts';
import { LEVELS } from '../bump.ts';
import type { DeclaredChange, DeclaredChanges, Level } from '../declared-changes.ts';

/** What the change files ask of a package, or of a whole version line. */
export interface Asked {
  /** Missing where they call for no release. */
  level: Level | undefined;
  /** How far to bump where something else causes the release. */
  leastLevel: Level | undefined;
  /** Those that go out with the release. */
  files: string[];
  why: string;
}

/** The changes of each package, by name. */
export function changesByPackage(declared: DeclaredChanges | undefined): Map<string, DeclaredChange[]> {
  const found = new Map<string, DeclaredChange[]>();
  for (const change of declared?.changes ?? []) {
    for (const name of Object.keys(change.bumps)) found.set(name, [...(found.get(name) ?? []), change]);
  }
  return found;
}

export function askedOf(
  { prerelease }: DeclaredChanges,
  changes: readonly DeclaredChange[],
  isOurs: (name: string) => boolean,
): Asked {
  const highest = (among: readonly DeclaredChange[]): Level | undefined =>
    LEVELS.find((level) =>
      among.some(({ bumps }) => Object.entries(bumps).some(([name, bump]) => bump === level && isOurs(name))),
    );
  const due = changes.filter(({ isPrereleased }) => !isPrereleased || prerelease?.isExiting);
  const leastLevel = highest(changes);
  return {
    level: highest(due) && leastLevel,
    leastLevel,
    files: due.map(({ file }) => file),
    why: count(due.length, 'change file'),
  };
}
