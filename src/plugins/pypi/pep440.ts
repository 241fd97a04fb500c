import { clean, compare, satisfies, valid } from '@renovatebot/pep440';
import { Problem } from '../../system/problem.ts';
import { parseVersion } from '../../versioning/version.ts';
import type { VersionScheme } from '../kit/plugin.ts';

const KINDS = new Map([
  ['alpha', 'a'],
  ['a', 'a'],
  ['beta', 'b'],
  ['b', 'b'],
  ['rc', 'rc'],
  ['c', 'rc'],
  ['pre', 'rc'],
  ['preview', 'rc'],
  ['dev', '.dev'],
]);

export const pythonScheme: VersionScheme = { spell: toPep440, satisfies: meetsSpecifier };

/** `1.2.0-beta.1` is `1.2.0b1`. A version in Python's own spelling stays as it is. */
export function toPep440(version: string): string {
  const parsed = parseVersion(version);
  if (parsed && parsed.build === undefined) {
    if (parsed.isCompact || parsed.prerelease.length === 0) return parsed.text;
    const [, numbers, word = '', number = '0'] = parsed.text.match(/^([\d.]+)-([a-z]+)(?:\.?(\d+))?$/i) ?? [];
    const kind = KINDS.get(word.toLowerCase());
    if (kind) return `${numbers}${kind}${Number(number)}`;
  }
  throw new Problem(`${version} cannot be written as a Python version (PEP 440).`, {
    advice: 'Use a prerelease such as 1.2.0a1, 1.2.0b1, 1.2.0rc1 or 1.2.0.dev1 (`--preid beta`), and no +build part.',
  });
}

export function meetsSpecifier(version: string, specifier: string): boolean {
  return specifier.trim() === '' || (valid(version) !== null && satisfies(version, specifier, { prereleases: true }));
}

/** `1.1` is `1.1.0`, and `1.1.0+g3f2a` is not. */
export function isSamePythonVersion(one: string | undefined, other: string): boolean {
  return one !== undefined && valid(one) !== null && compare(one, other) === 0;
}

/** PEP 503. */
export function normalName(name: string): string {
  return name.toLowerCase().replace(/[-_.]+/g, '-');
}

/** What the name of a wheel or a source archive says, as it spells it. */
export function parseFileName(fileName: string): { project: string; version: string } | undefined {
  const pattern = fileName.endsWith('.whl') ? /^([^-]+)-([^-]+)-/ : /^(.+)-([^-]+?)\.(?:tar\.\w+|zip|tgz)$/;
  const [, project, version] = pattern.exec(fileName) ?? [];
  return project && version ? { project, version } : undefined;
}

/** As tools write it: `2026.01.5` is `2026.1.5`. */
export function normalVersion(version: string): string {
  return clean(version) ?? version;
}
