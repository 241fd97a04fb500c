import { compareVersions, isPrerelease, isSameVersion } from '../../../versioning/version.ts';
import { VERSION } from '../../kit/detection-templates.ts';

// A heading has its version near the start, and is no list item, table row or link definition.
const HEADING = new RegExp(
  String.raw`^(?![ \t]*(?:[-*+|] |\[[^\]\n]*\]:)|[ \t]{3})[^\n]{0,60}?(?<![\d.])(${VERSION})`,
  'gm',
);
const PENDING = /^\W*(unreleased|next( release| version)?|upcoming|latest changes)\W*$/im;
const LONGEST_TITLE = 60;

export function versionsIn(changelog: string): string[] {
  return [...changelog.matchAll(HEADING)].map(([, version = '']) => version);
}

/** Whether a changelog has sections for these last versions, newest first: for the last two, or for one of them and half of all. */
export function hasKeptUp(listed: readonly string[], released: readonly string[]): boolean {
  const has = (version: string): boolean => listed.some((each) => isSameVersion(each, version));
  const isBeforeItsStart = (version: string): boolean => listed.every((each) => compareVersions(each, version) > 0);
  const due = released.filter((version) => has(version) || !(isPrerelease(version) || isBeforeItsStart(version)));
  const record = due.map(has);
  if (record.length === 0) return listed.length > 0;
  const [last, beforeLast = last] = record;
  return Boolean((last && beforeLast) || ((last || beforeLast) && record.filter(Boolean).length * 2 >= record.length));
}

/** A changelog with no release in it may be new, or may only point to the notes elsewhere. */
export function isWaitingForNotes(changelog: string): boolean {
  return PENDING.test(changelog) || (changelog.trim().length < LONGEST_TITLE && !/https?:|\.md\b/i.test(changelog));
}
