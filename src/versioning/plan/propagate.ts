import { breakingLevel } from '../bump.ts';
import type { Need } from '../package.ts';
import { groupBy, isProduct } from '../package-kinds.ts';
import { compareVersions, isPrerelease, parseVersion } from '../version.ts';
import { findGroups } from './groups.ts';
import type { IndependentPackage, PlanSettings, Reason } from './input.ts';
import { dropsMajor, takes } from './needs.ts';
import { prereleaseName, raiseVersion } from './next-version.ts';
import type { Selector } from './select.ts';

export interface Bump {
  version: string;
  why: string;
}

/**
 * Gives the chosen packages their versions, and adds what must follow: their groups, and every package whose range on
 * them no longer holds. A version only ever rises on the way, so this comes to an end.
 */
export function propagate(
  packages: readonly IndependentPackage[],
  reasons: ReadonlyMap<IndependentPackage, Reason>,
  { levelOf }: Pick<Selector, 'levelOf'>,
  settings: PlanSettings,
): Map<IndependentPackage, Bump> {
  const groups = findGroups(packages, settings.declared);
  const links = packages.flatMap((dependant) => dependant.needs.map((need) => ({ dependant, need })));
  const linksTo = groupBy(links, ({ need }) => need.name);
  const bumps = new Map<IndependentPackage, Bump>();
  const waiting = new Set<IndependentPackage>();
  const versionsPrivate = settings.declared?.privatePackages?.version;
  const mayFollow = (one: IndependentPackage): boolean =>
    bumps.has(one) || (one.isPrivate ? (versionsPrivate ?? !one.isNew) : !one.isNew);

  const offer = (one: IndependentPackage, version: string, why: string): void => {
    const known = bumps.get(one);
    // A version that was typed, or that a new package has, stays unless a group needs a higher one.
    const { exact } = reasons.get(one) ?? {};
    const stays = exact !== undefined && (one.isNew || exact !== one.pending) && !groups.has(one);
    if (known && (stays || compareVersions(version, known.version) <= 0)) return;
    bumps.set(one, { version, why });
    waiting.add(one);
  };
  const raised = (one: IndependentPackage, bump: string, preid = settings.preid): string => {
    const versions = (groups.get(one) ?? []).flatMap(({ members }) => members.flatMap(({ current }) => current ?? []));
    return raiseVersion(one, bump, { ...settings, preid }, versions.sort(compareVersions).at(-1));
  };
  const followGroups = (one: IndependentPackage, version: string): void => {
    for (const { members, isFixed } of groups.get(one) ?? []) {
      for (const other of members) {
        const theirs = bumps.get(other)?.version;
        if (theirs) offer(one, theirs, `moves with ${other.name}`);
        const joins = theirs !== undefined || (isFixed && (mayFollow(other) || isProduct(other)));
        const rises = compareVersions(version, other.current ?? '') > 0 || other.pending === version;
        if (joins && rises) offer(other, version, `moves with ${one.name}`);
      }
    }
  };
  const follow = (dependant: IndependentPackage, need: Need, sibling: IndependentPackage, version: string): void => {
    const isBreaking = dropsMajor(need, sibling.current, version) && !dependant.isNew;
    if (bumps.has(dependant) && !isBreaking) return;
    const why = `needs ${sibling.name} ${version}${isBreaking ? ' as a peer' : ''}`;
    const own = levelOf(dependant);
    const level = isBreaking && own !== 'major' ? breakingLevel(dependant.current ?? '') : own;
    const [bump, preid] =
      prereleaseName(settings) === undefined ? bumpBehind(version, dependant, level, isBreaking) : [level];
    offer(dependant, raised(dependant, bump, preid), why);
  };

  for (const [one, { exact, bump, why }] of reasons) offer(one, exact ?? raised(one, bump), why);
  // A Set's iterator also visits what is added on the way.
  for (const one of waiting) {
    waiting.delete(one);
    const { version = '' } = bumps.get(one) ?? {};
    followGroups(one, version);
    for (const { dependant, need } of linksTo.get(one.name) ?? []) {
      const isLinked = need.kind !== 'development' && dependant.scheme === one.scheme && mayFollow(dependant);
      if (isLinked && !takes(dependant, need, version)) follow(dependant, need, one, version);
    }
  }
  return bumps;
}

/** What needs a prerelease becomes one too, under the same name unless it is a prerelease already. */
function bumpBehind(
  needed: string,
  { current = '' }: IndependentPackage,
  level: string,
  isBreaking: boolean,
): [bump: string, preid?: string] {
  const [word] = parseVersion(needed)?.prerelease ?? [];
  if (word === undefined) return [level];
  if (isPrerelease(current) && !isBreaking) return ['prerelease'];
  return typeof word === 'string' ? [`pre${level}`, word] : [`pre${level}`];
}
