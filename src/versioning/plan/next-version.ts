import { Problem } from '../../system/problem.ts';
import { bumpVersion } from '../bump.ts';
import { isPlaceholder } from '../package-kinds.ts';
import { spellLike, versionInPlaceOf } from '../spelling.ts';
import { compareVersions, isPrerelease, parseVersion, toSemver } from '../version.ts';
import type { EarlierRelease, PlanSettings, Versioned } from './input.ts';

type Spelling = Pick<Versioned, 'current' | 'releases' | 'schemes'>;

const RECENT_RELEASES = 5;

/** The name of the prereleases that a plan makes, if it makes any. */
export function prereleaseName({ preid, declared }: PlanSettings): string | undefined {
  return preid ?? (declared?.prerelease?.isExiting === false ? declared.prerelease.name : undefined);
}

/** The version after a bump, spelled as the project does. `from` is a group's highest version. */
export function raiseVersion(one: Versioned, bump: string, settings: PlanSettings, from = one.current): string {
  if (one.conflict) throw one.conflict;
  const preid = prereleaseName(settings);
  const start = from === undefined || isUnsetVersion(one, from) ? '0.0.0' : from;
  const bumped = bumpVersion(start, bump, preid);
  const isPrereleaseMode = preid !== undefined && settings.preid === undefined;
  const version = spellNew(one, isPrereleaseMode ? withNextNumber(bumped, start) : bumped);
  if (compareVersions(version, start) > 0) return version;
  const cause = preid === undefined ? bump : `--preid ${preid}`;
  throw new Problem(`${cause} would give ${version}, which is lower than the current ${start}.`, {
    advice: 'Use a name that sorts later (alpha, beta, rc), or start the next version with `prepatch`.',
  });
}

/** A typed version stays as it is, unless a file can hold only SemVer. Refuses a spelling that the project does not use. */
export function acceptTyped(one: Spelling, typed: string): string {
  const [version, semver] = [parseVersion(typed), toSemver(typed)];
  // A tag from years ago does not show how versions are written today.
  const { round, prerelease } = newestExamples(one.releases);
  const recent = [...one.releases.slice(0, RECENT_RELEASES), round, prerelease];
  const own = [one.current, ...recent.map((release) => release?.version.text)];
  const isUsual = own.some(
    (other) => other !== undefined && shapeOf(other) === shapeOf(typed) && shapeOf(typed) !== '3 parts',
  );
  const fits = one.schemes.map((scheme) => spelledOrNothing(scheme, typed) === typed);
  const isDate = (version?.numbers[0] ?? 0) >= 1990 || /^[1-9]\d\.0\d/.test(typed);
  const isPossible = fits.includes(true) || (fits.length === 0 && (isDate || version?.isCompact));
  if (typed !== semver && !isUsual && !isPossible) {
    throw new Problem(
      `"${typed}" is not how this project's versions are written.${semver ? ` Did you mean "${semver}"?` : ''}`,
      {
        advice: 'Give a version such as 1.2.0 or 1.2.0-rc.1.',
      },
    );
  }
  const [before, after] = [parseVersion(one.current)?.build, version?.build].map(Number);
  if (typed !== one.current && (after ?? Number.NaN) <= (before ?? Number.NaN)) {
    throw new Problem(`The build number of ${typed} is not above that of ${one.current}.`, {
      advice: 'Give a higher one, or leave it out to have it raised.',
    });
  }
  return withBuildNumber(one, semverWhereNeeded(one, typed));
}

/** The version as the earlier tags would spell it. */
export function spellForTag({ current, releases }: Spelling, version: string): string {
  const [last] = releases;
  const dropsBuild = last && last.version.build === undefined && /\+\d+$/.test(current ?? '');
  return followExamples(releases, dropsBuild ? version.replace(/\+.*/, '') : version);
}

/** What sets a spelling apart from SemVer. */
function shapeOf(text: string): string {
  const version = parseVersion(text);
  if (version?.isCompact) return 'compact';
  return `${version?.numbers.length} parts${/^[\d.]*\.0\d/.test(text) ? ', padded' : ''}`;
}

function isUnsetVersion({ releases }: Versioned, version: string): boolean {
  return isPlaceholder(version) && releases.length === 0;
}

/** In prerelease mode the number goes on counting when the bump grows. */
function withNextNumber(version: string, current: string): string {
  const last = parseVersion(current)?.prerelease.at(-1);
  return version.replace(/\d+$/, String(typeof last === 'number' ? last + 1 : 0));
}

function spellNew(one: Spelling, version: string): string {
  const { current, releases, schemes } = one;
  const [scheme] = schemes;
  const hasExample = releases.some((release) => isPrerelease(release.version));
  const inOwnWords = scheme && !hasExample && isPrerelease(version) ? scheme.spell(version) : version;
  const likeFiles = releases.length === 0 && current !== undefined ? spellLike(current, inOwnWords) : inOwnWords;
  return withBuildNumber(one, semverWhereNeeded(one, followExamples(releases, likeFiles)));
}

function newestExamples(releases: Spelling['releases']): Record<'round' | 'prerelease', EarlierRelease | undefined> {
  return {
    round: releases.find((release) => !release.version.numbers[2]),
    prerelease: releases.find((release) => isPrerelease(release.version)),
  };
}

function followExamples(releases: Spelling['releases'], version: string): string {
  const { round, prerelease } = newestExamples(releases);
  return spellLike(round?.version.text ?? version, version, prerelease?.version.text);
}

function semverWhereNeeded({ schemes }: Spelling, version: string): string {
  const semver = toSemver(version);
  if (semver === version) return version;
  return schemes.map((scheme) => scheme.spell(version)).find((spelled) => spelled === semver) ?? version;
}

/** Where the tags have a build number, the release has the next one. Otherwise each file raises its own. */
function withBuildNumber({ current = '', releases: [last] }: Spelling, version: string): string {
  if (!last?.version.build || version.includes('+')) return version;
  const build = parseVersion(versionInPlaceOf(current.includes('+') ? current : last.version.text, version))?.build;
  return build === undefined ? version : `${version}+${build}`;
}

function spelledOrNothing(scheme: Spelling['schemes'][number], version: string): string | undefined {
  try {
    return scheme.spell(version);
  } catch (error) {
    if (error instanceof Problem) return undefined;
    throw error;
  }
}
