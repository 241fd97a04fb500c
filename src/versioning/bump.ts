import SemVer from 'semver/classes/semver.js';
import type { Change } from '../notes/change.ts';
import { Problem } from '../system/problem.ts';
import type { Level } from './declared-changes.ts';
import { isPrerelease, parseVersion, toSemver } from './version.ts';

/** The config's `bumps`: what each type of commit calls for, on top of the defaults. */
export type BumpRules = Readonly<Record<string, Level | 'none' | false>>;

export interface Suggestion {
  level: Level;
  /** What the deciding commits are, in the singular. */
  kind: string;
  deciding: Change[];
}

export const LEVELS: readonly Level[] = ['major', 'minor', 'patch'];

const DEFAULT_RULES = new Map<string, [level: Level, kind: string]>([
  ['feat', ['minor', 'feature']],
  ['fix', ['patch', 'fix']],
  ['perf', ['patch', 'performance change']],
  ['revert', ['patch', 'revert']],
]);
const DEFAULT_LEVELS = new Map([...DEFAULT_RULES].map(([type, [level]]) => [type, level]));

/** The bump that these changes call for, if any. Below 1.0.0 a breaking change is a minor. */
export function suggestBump(current: string, changes: readonly Change[], rules?: BumpRules): Suggestion | undefined {
  const breaking = changes.filter((change) => change.breaking !== undefined);
  if (breaking.length > 0) return { level: breakingLevel(current), kind: 'breaking change', deciding: breaking };
  const levels = levelsByType(rules);
  const types = new Set(changes.map(typeOf));
  for (const level of LEVELS) {
    const [type] = [...levels].find(([name, called]) => called === level && types.has(name)) ?? [];
    if (type === undefined) continue;
    const kind = DEFAULT_RULES.get(type)?.[1] ?? `${type} commit`;
    const deciding = changes.filter((change) => typeOf(change) === type);
    return { level: level === 'major' ? breakingLevel(current) : level, kind, deciding };
  }
  return undefined;
}

/** Leaves out the changes for which the config says that they call for no release. */
export function withoutSilenced(changes: readonly Change[], rules?: BumpRules): Change[] {
  const levels = levelsByType(rules);
  return changes.filter((change) => change.breaking !== undefined || levels.get(typeOf(change)) !== 'none');
}

export function breakingLevel(current: string): Level {
  return parseVersion(current)?.numbers[0] === 0 ? 'minor' : 'major';
}

/** Whether a step may hold a breaking change: it goes to another major, or to or from a prerelease. */
export function mayBreak(from: string, to: string): boolean {
  return isPrerelease(from) || isPrerelease(to) || majorOf(from) !== majorOf(to);
}

/** The major. Below 1.0.0, a minor is one. */
export function majorOf(version: string | undefined): string {
  const [major, minor] = parseVersion(version)?.numbers ?? [];
  return major === 0 ? `0.${minor}` : `${major}`;
}

/** The version after a named bump, as SemVer. With a `preid`, a level gives the next prerelease on its way. */
export function bumpVersion(current: string, bump: string, preid: string | undefined): string {
  const start = startingPoint(current);
  const step = (name: string): SemVer => new SemVer(start).inc(name as Level, preid);
  if (preid === undefined || bump.startsWith('pre')) return step(bump).version;
  const isOnItsWay = step(bump).compareMain(start) === 0;
  return step(isOnItsWay ? 'prerelease' : `pre${bump}`).version;
}

function startingPoint(current: string): string {
  const version = parseVersion(current);
  if (!version || /^[\d.]*\b0\d/.test(version.text)) {
    throw new Problem(`${current} cannot be bumped: it is a date, or no version.`, {
      advice: 'Give the next version exactly.',
    });
  }
  const [major, minor, patch = 0] = version.numbers;
  const prerelease = version.prerelease.length > 0 ? `-${version.prerelease.join('.')}` : '';
  return toSemver(current) ?? `${major}.${minor}.${patch}${prerelease}`;
}

function typeOf({ type, reverts }: Change): string {
  return reverts ? 'revert' : (type ?? '');
}

function levelsByType(rules: BumpRules | undefined): ReadonlyMap<string, Level | 'none'> {
  if (!rules) return DEFAULT_LEVELS;
  const own = Object.entries(rules).map(([type, level]) => [type.toLowerCase(), level || 'none'] as const);
  return new Map<string, Level | 'none'>([...DEFAULT_LEVELS, ...own]);
}
