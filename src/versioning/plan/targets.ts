import { listSome } from '../../system/words.ts';
import { isDevelopmentVersion, isPlaceholder } from '../package-kinds.ts';
import type { Target } from '../target.ts';
import { compareVersions, isPrerelease, isSameVersion } from '../version.ts';
import { releaseBefore } from '../version-tags.ts';
import type { Baseline, EarlierRelease, Versioned } from './input.ts';
import { spellForTag } from './next-version.ts';

type Previous = Pick<Target, 'previousTag' | 'previousCommit'>;

/** What every target says of its version, its tag and the release before it. */
export function versionFields(one: Versioned, version: string): Omit<Target, 'directory'> {
  const { current, releases, style } = one;
  const previous = previousRelease(one, version);
  // The files hold the new version already where a release is being filled in.
  const isRelease = !isSameVersion(current, version) && !isDevelopmentVersion(current, releases);
  return {
    version,
    previousVersion: isRelease ? current : previous?.version.text,
    tag: style?.replaceAll('{version}', spellForTag(one, version)),
    ...notesStart(previous, style !== undefined),
    isFirstRelease: one.isNew === true || undefined,
    outsideCommits: one.outsideCommits,
  };
}

/** A stable version looks past its prereleases, unless their tags are missing and nothing earlier is known. */
function previousRelease({ releases }: Pick<Baseline, 'releases'>, version: string): EarlierRelease | undefined {
  const isUntagged = (one: EarlierRelease): boolean =>
    one.tagIs === 'missing' && compareVersions(one.version, version) < 0;
  return releaseBefore(releases, version) ?? releases.find(isUntagged);
}

export function notesStart(previous: EarlierRelease | undefined, hasTags: boolean): Previous {
  return {
    previousTag: hasTags && previous?.tagIs === 'missing' ? undefined : previous?.name,
    previousCommit: previous?.tagIs && previous.commit,
  };
}

export function lowerVersionWarnings({ current, releases: [highest] }: Baseline, version: string): string[] {
  if (current !== undefined && !isPlaceholder(current) && compareVersions(version, current) < 0) {
    return [`${version} is lower than the current version, ${current}.`];
  }
  return highest && compareVersions(highest.version, version) > 0
    ? [`${version} is lower than the tag ${highest.name}, which is in this branch's history.`]
    : [];
}

export function announceFirst(ids: readonly string[]): string[] {
  return ids.length > 0 ? [`First release, and first upload where it is published: ${listSome(ids)}.`] : [];
}

/** Whether a sibling's bump is too small to move the ranges that still hold. */
export function keepsRanges(from: string | undefined, to: string, least: string | undefined): true | undefined {
  const series = (version = ''): string => version.split('.', 2).join('.');
  return (least === 'minor' && series(from) === series(to) && !isPrerelease(from ?? '')) || undefined;
}
