import { count } from '../../system/words.ts';
import { suggestBump, withoutSilenced } from '../bump.ts';
import type { DeclaredChange, Level } from '../declared-changes.ts';
import { isPlaceholder } from '../package-kinds.ts';
import { isPrerelease } from '../version.ts';
import { type Asked, askedOf, changesByPackage } from './declared.ts';
import { describeSuggestion, NOT_RELEASED_YET, since } from './explain.ts';
import { firstReleasePolicy } from './first-release.ts';
import type { IndependentPackage, PlanSettings, Reason } from './input.ts';
import { prereleaseName } from './next-version.ts';

export interface Selector {
  /** Why the package is released for its own sake, if it is. */
  reasonFor(one: IndependentPackage): Reason | undefined;
  /** The bump that its own changes call for. */
  levelOf(one: IndependentPackage): Level;
  /** Its change files. */
  declaredFor(one: IndependentPackage): readonly DeclaredChange[];
}

export function createSelector(
  packages: readonly IndependentPackage[],
  bump: string,
  settings: PlanSettings,
): Selector {
  const { declared, named } = settings;
  const files = changesByPackage(declared);
  const firstRelease = firstReleasePolicy(packages, bump, settings);
  const isStable = prereleaseName(settings) === undefined;
  const endsPrereleases = isStable && (/^(patch|minor|major)$/.test(bump) || declared?.prerelease?.isExiting);

  const declaredFor = ({ name }: IndependentPackage): DeclaredChange[] => files.get(name) ?? [];
  const askedFor = (one: IndependentPackage): Asked | undefined =>
    declared && askedOf(declared, declaredFor(one), (name) => name === one.name);
  const levelOf = (one: IndependentPackage): Level =>
    (declared
      ? askedFor(one)?.leastLevel
      : suggestBump(one.current ?? '', one.changesSinceStable, settings.bumps)?.level) ?? 'patch';

  const reasonFor = (one: IndependentPackage): Reason | undefined => {
    const { pending, current = '' } = one;
    const isNamed = named.includes(one.name);
    if (one.isPrivate && declared?.privatePackages?.version === false && !isNamed) return undefined;
    const bumped = (why: string): Reason => ({ bump: bump === 'auto' ? levelOf(one) : bump, why });
    const asked = askedFor(one);
    if (one.isNew) {
      const way = firstRelease(one, asked?.level !== undefined);
      if (way === 'none') return undefined;
      return way === 'as it is' && pending ? { exact: pending, why: 'first release' } : bumped('first release');
    }
    if (asked?.level) return bumped(asked.why);
    if (pending !== undefined && bump === 'auto' && isStable) return { exact: pending, why: NOT_RELEASED_YET };
    if (asked && isNamed && bump !== 'auto') return bumped('as asked');
    const why = asked ? undefined : describeChanges(one, bump, settings);
    if (why) return bumped(why);
    return endsPrereleases && isPrerelease(current) && !isPlaceholder(current)
      ? { bump: 'patch', why: 'ends its prerelease' }
      : undefined;
  };
  return { reasonFor, levelOf, declaredFor };
}

/** Gives nothing where no change calls for a release. */
function describeChanges(one: IndependentPackage, bump: string, { bumps }: PlanSettings): string | undefined {
  const isAuto = bump === 'auto';
  const changes = isAuto ? withoutSilenced(one.changes, bumps) : one.changes;
  const suggest = (among: typeof changes) => suggestBump(one.current ?? '', among, bumps);
  // Most commits at the root are about the workspace, and not about the package that is there.
  const isEnough = isAuto && one.directory === '.' && one.nested ? suggest(changes) !== undefined : changes.length > 0;
  if (!isEnough) return one.hasUnreleasedNotes ? 'unreleased notes' : undefined;
  const suggestion = isAuto ? suggest(one.changesSinceStable) : undefined;
  const found = suggestion ? describeSuggestion(suggestion) : count(changes.length, 'commit');
  return `${found} ${since(one.releases[0]?.version.text)}`;
}
