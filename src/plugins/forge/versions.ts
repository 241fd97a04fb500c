import gt from 'semver/functions/gt.js';
import prerelease from 'semver/functions/prerelease.js';
import valid from 'semver/functions/valid.js';
import type { Tagged } from './forge.ts';

export function isPrerelease({ version }: Tagged): boolean {
  return prerelease(version) !== null;
}

/** Whether a tag names a higher stable version of the same thing, which makes this release a backport. */
export function isAhead(other: string, { tag, version, name }: Tagged): boolean {
  const [before = '', after = ''] = tag.split(version);
  const inOurStyle = other.startsWith(before) && other.endsWith(after);
  // A project may have changed between `1.2.0` and `v1.2.0`.
  const theirs = valid(inOurStyle ? other.slice(before.length, other.length - after.length) : name ? null : other);
  return theirs !== null && prerelease(theirs) === null && gt(theirs, version);
}
