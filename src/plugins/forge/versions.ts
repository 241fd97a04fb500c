import { compareVersions, isPrerelease, parseVersion } from '../../versioning/version.ts';
import type { TaggedRelease } from './releases.ts';

/** Whether a tag names a higher stable version of the same thing, which makes this release a backport. */
export function isAhead(other: string, { tag, version, name }: Omit<TaggedRelease, 'targets'>): boolean {
  const [before = '', after = ''] = tag.split(version);
  const inOurStyle = other.startsWith(before) && other.endsWith(after);
  // A project may have changed between `1.2.0` and `v1.2.0`.
  const inOtherStyle = name ? undefined : other;
  const theirs = parseVersion(inOurStyle ? other.slice(before.length, other.length - after.length) : inOtherStyle);
  return theirs !== undefined && !isPrerelease(theirs) && compareVersions(theirs, version) > 0;
}
