import { posix } from 'node:path';
import { Problem } from '../../system/problem.ts';
import { count, listSome } from '../../system/words.ts';
import { suggestBump, withoutSilenced } from '../bump.ts';
import type { DeclaredChange, Level } from '../declared-changes.ts';
import { isPlaceholder, isProduct } from '../package-kinds.ts';
import { isPrerelease } from '../version.ts';
import { isPlainStyle } from '../version-tags.ts';
import { askedOf, changesByPackage } from './declared.ts';
import { describeSuggestion, since } from './explain.ts';
import type { IndependentPackage, PlanSettings, VersionRequest } from './input.ts';
import { acceptTyped, prereleaseName } from './next-version.ts';

/** Why a package is released: to a given version, or by a bump. */
export type Reason = { why: string } & VersionRequest;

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
  const { declared, bumps, named } = settings;
  const files = changesByPackage(declared);
  const declaredFor = ({ name }: IndependentPackage): DeclaredChange[] => files.get(name) ?? [];
  const asked = (one: IndependentPackage) =>
    declared && askedOf(declared, declaredFor(one), (name) => name === one.name);
  const suggestionOf = (one: IndependentPackage) => suggestBump(one.current ?? '0.0.0', one.changesSinceStable, bumps);
  const levelOf = (one: IndependentPackage): Level =>
    (declared ? asked(one)?.leastLevel : suggestionOf(one)?.level) ?? 'patch';
  const bumped = (one: IndependentPackage, why: string): Reason => ({
    bump: bump === 'auto' ? levelOf(one) : bump,
    why,
  });
  const releasedFolders = new Set(
    packages.filter((one) => !one.isNew && one.directory !== '.').map(({ directory }) => posix.dirname(directory)),
  );
  const hasReleases = packages.some(({ isNew }) => !isNew);
  const isStabilising =
    prereleaseName(settings) === undefined && (/^(patch|minor|major)$/.test(bump) || declared?.prerelease?.isExiting);

  const reasonForNew = (one: IndependentPackage): Reason | undefined => {
    const { level, why = '' } = asked(one) ?? {};
    const isNamed = named.includes(one.name);
    const isBeside = one.directory !== '.' && releasedFolders.has(posix.dirname(one.directory));
    const isFirstOfAll = !hasReleases && (bump !== 'auto' || settings.isPicked === true);
    const isMeant = isProduct(one) && ((isBeside && one.pending !== undefined) || (isFirstOfAll && !declared));
    const isDeclared = level !== undefined && (!one.isPrivate || declared?.privatePackages?.version !== false);
    if (!isNamed && !isMeant && !isDeclared) return undefined;
    const isSure = hasReleases && one.isNew === true && !one.isPrivate;
    const keepsVersion = isDeclared ? isSure : hasReleases || bump === 'auto';
    const { pending } = one;
    if (pending === undefined || !keepsVersion || prereleaseName(settings) !== undefined) {
      return bumped(one, isDeclared ? why : 'first release');
    }
    return { exact: pending, why: 'first release' };
  };

  const changed = (one: IndependentPackage): string | undefined => {
    if (declared)
      return asked(one)?.level || (bump !== 'auto' && named.includes(one.name)) ? asked(one)?.why : undefined;
    const changes = bump === 'auto' ? withoutSilenced(one.changes, bumps) : one.changes;
    // Most commits at the root are about the workspace, and not about the package that is there.
    const isEnough =
      bump === 'auto' && one.directory === '.' && one.nested ? suggestBump('1.0.0', changes, bumps) : changes[0];
    if (!isEnough) return one.hasUnreleasedNotes ? 'unreleased notes' : undefined;
    const suggestion = bump === 'auto' ? suggestionOf(one) : undefined;
    const found = suggestion ? describeSuggestion(suggestion) : count(changes.length, 'commit');
    return `${found} ${since(one.releases[0]?.version.text)}`;
  };

  const reasonFor = (one: IndependentPackage): Reason | undefined => {
    if (one.isNew) return reasonForNew(one);
    if (one.isPrivate && declared?.privatePackages?.version === false && !named.includes(one.name)) return undefined;
    const why = changed(one);
    const isWaiting = one.pending !== undefined && bump === 'auto' && prereleaseName(settings) === undefined;
    if (isWaiting && !(declared && why)) return { exact: one.pending as string, why: 'not released yet' };
    if (why) return bumped(one, why);
    const isStabilised = isStabilising && isPrerelease(one.current ?? '') && !isPlaceholder(one.current);
    return isStabilised ? { bump: 'patch', why: 'leaves its prerelease' } : undefined;
  };
  return { reasonFor, levelOf, declaredFor };
}

/** An exact version is for the one package that is named, or that has the project's plain tags. */
export function exactReasons(
  packages: readonly IndependentPackage[],
  exact: string,
  named: readonly string[],
): Map<IndependentPackage, Reason> {
  const main = packages.filter(({ style }) => style !== undefined && isPlainStyle(style));
  const products = packages.filter((one) => !one.isNew || isProduct(one));
  const chosen = named.length > 0 ? packages.filter(({ name }) => named.includes(name)) : main[0] ? main : products;
  const isOne = chosen.every(
    ({ versionKey, directory }) => versionKey === chosen[0]?.versionKey || directory === chosen[0]?.directory,
  );
  if (chosen.length === 0 || !isOne) {
    throw new Problem(`An exact version, ${exact}, needs exactly one package: each has a version of its own.`, {
      advice: `Name one with \`--package <name>\` (${listSome(products.map(({ name }) => name))}), or give a bump such as \`auto\`.`,
    });
  }
  return new Map(chosen.map((one) => [one, { exact: acceptTyped(one, exact), why: 'as asked' }]));
}
