import satisfies from 'semver/functions/satisfies.js';
import valid from 'semver/functions/valid.js';
import { Problem } from '../../system/problem.ts';
import { toSemver } from '../../versioning/version.ts';
import type { VersionScheme } from '../kit/plugin.ts';

const ONE_COMPARISON = /^(\s*(?:[=^~]|>=)?\s*)(\d+(?:\.\d+){0,2})((?:\.\*)*)(?:[-+][\w.+-]+)?\s*$/;

export const cargoScheme: VersionScheme = { spell: toCrateVersion, satisfies: meetsRequirement };

export function toCrateVersion(version: string): string {
  const spelled = toSemver(version);
  if (spelled !== undefined && valid(spelled)) return spelled;
  throw new Problem(`${version} cannot be written as a crate's version (SemVer).`, {
    advice: 'Use three numbers, and for a prerelease a suffix such as -rc.1.',
  });
}

export function meetsRequirement(version: string, requirement: string): boolean {
  // Cargo reads a bare version as a caret.
  const range = requirement.split(',').map((part) => part.trim().replace(/^(?=\d[^*]*$)/, '^'));
  return satisfies(version, range.join(' '));
}

/** The requirement for a new version, with the same operator and as many numbers; nothing where it has several parts. */
export function raiseRequirement(requirement: string, version: string): string | undefined {
  const plain = version.replace(/\+.*/, '');
  const [, operator, numbers, wildcard] = requirement.match(ONE_COMPARISON) ?? [];
  if (numbers === undefined) return undefined;
  if (plain.includes('-')) return operator + plain;
  return operator + plain.split('.', numbers.split('.').length).join('.') + wildcard;
}
