import SemVer from 'semver/classes/semver.js';
import type { Change } from '../notes/change.ts';
import type { Level } from './declared-changes.ts';

export interface Suggestion {
  level: Level;
  /** What the deciding commits are, in the singular. */
  kind: string;
  deciding: Change[];
}

const RULES: { level: Level; kind: string; holds(change: Change): boolean }[] = [
  { level: 'major', kind: 'breaking change', holds: ({ breaking }) => breaking !== undefined },
  { level: 'minor', kind: 'feature', holds: ({ type }) => type === 'feat' },
  { level: 'patch', kind: 'fix', holds: ({ type }) => type === 'fix' },
  { level: 'patch', kind: 'performance change', holds: ({ type }) => type === 'perf' },
  { level: 'patch', kind: 'revert', holds: ({ reverts }) => reverts !== undefined },
];

/** The bump that these changes call for, if any. Below 1.0.0 a breaking change is a minor. */
export function suggestBump(current: string, changes: readonly Change[]): Suggestion | undefined {
  const rule = RULES.find(({ holds }) => changes.some(holds));
  if (!rule) return undefined;
  const level = rule.level === 'major' && new SemVer(current).major === 0 ? 'minor' : rule.level;
  return { level, kind: rule.kind, deciding: changes.filter(rule.holds) };
}

/** The version after a named bump. With a `preid`, a level gives the next prerelease on the way to its version. */
export function bumpVersion(current: string, bump: string, preid: string | undefined): string {
  const step = (name: string): SemVer => new SemVer(current).inc(name as Level, preid);
  if (preid === undefined || bump.startsWith('pre')) return step(bump).version;
  const isOnItsWay = step(bump).compareMain(current) === 0;
  return step(isOnItsWay ? 'prerelease' : `pre${bump}`).version;
}
