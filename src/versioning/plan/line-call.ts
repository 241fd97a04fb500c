import { suggestBump } from '../bump.ts';
import type { Level } from '../declared-changes.ts';
import { isPrerelease } from '../version.ts';
import { isStable } from '../version-tags.ts';
import { type Asked, askedOf } from './declared.ts';
import { describeSuggestion, listCommits, since } from './explain.ts';
import type { PlanSettings, VersionLine } from './input.ts';
import { changedMembers } from './line-members.ts';

/** What `auto` would bump by, and why. */
export interface Call {
  level: Level;
  why: string;
  explanation: string[];
}

/** Change files decide where there are any; otherwise commits do, and then waiting notes. */
export function callOf(line: VersionLine, settings: PlanSettings): Call | undefined {
  const { current = '0.0.0', releases } = line;
  const asked = askedOfLine(line, settings, line.workspace?.members);
  if (asked) {
    const isLeaving = settings.declared?.prerelease?.isExiting && isPrerelease(current);
    const level = asked.level ?? (isLeaving ? 'patch' : undefined);
    return level && { level, why: asked.why, explanation: [`A ${level} release, for ${asked.why}.`] };
  }
  const { changes, changesSinceStable, hasUnreleasedNotes } = changedMembers(line, settings) ?? line;
  // What is new decides whether to release; all since the last stable release decides how far to bump.
  const fresh = suggestBump(current, changes, settings.bumps);
  const whole = fresh || hasUnreleasedNotes ? suggestBump(current, changesSinceStable, settings.bumps) : undefined;
  const suggestion = whole ?? fresh;
  if (!suggestion) {
    const explanation = ['A patch release, for the notes that wait as unreleased.'];
    return hasUnreleasedNotes ? { level: 'patch', why: 'unreleased notes', explanation } : undefined;
  }
  const { level, deciding } = suggestion;
  const why = describeSuggestion(suggestion);
  const from = (whole && releases[0]?.tagIs !== 'missing' ? releases.find(isStable) : releases[0])?.name;
  const early = level === 'minor' && deciding[0]?.breaking !== undefined ? ' (below 1.0.0 that is no major)' : '';
  const heading = `A ${level} release, for ${why} ${since(from)}${early}:`;
  return { level, why, explanation: [heading, ...listCommits(deciding, 6)] };
}

export function askedOfLine(
  line: VersionLine,
  { declared }: PlanSettings,
  members: readonly { name: string }[] | undefined,
): Asked | undefined {
  if (!declared) return undefined;
  const names = new Set(members?.map(({ name }) => name));
  const isOurs = (name: string): boolean => !line.workspace || names.has(name);
  return askedOf(
    declared,
    declared.changes.filter(({ bumps }) => Object.keys(bumps).every(isOurs)),
    isOurs,
  );
}
