import { expect, test } from 'vitest';
import type { VersionScheme } from '../../../src/versioning/package.ts';
import type { Member, PlanSettings, VersionLine } from '../../../src/versioning/plan/input.ts';
import { findMembership } from '../../../src/versioning/plan/membership.ts';
import { planVersions } from '../../../src/versioning/plan/plan-versions.ts';
import { spellLike } from '../../../src/versioning/spelling.ts';
import { parseVersion } from '../../../src/versioning/version.ts';
import { independent, packageOf, SEMVER, versioned } from '../packages.ts';

const PYTHON: VersionScheme = { ...SEMVER, spell: (version) => spellLike('1.0.0rc1', version) };

function plan(line: VersionLine, typed: string, settings: Partial<PlanSettings> = {}) {
  const [word = '', preid] = typed.split(' ');
  return planVersions({ line, named: [], preid, ...settings }, /^\d/.test(word) ? { exact: word } : { bump: word });
}

test.each([
  ['4.1', '4.0 4.1', [PYTHON], 'minor', '4.2', '4.2'],
  ['4.1', '4.0 4.1', [PYTHON], 'patch', '4.1.1', '4.1.1'],
  ['4.1.1', '4.1 4.1.1', [PYTHON], 'minor', '4.2', '4.2'],
  ['1.10.1', 'v1.0rc1 v1.0 v1.10.0 v1.10.1', [], '1.11.0', '1.11.0', 'v1.11.0'],
  ['4.1.0', 'v4.1', [SEMVER], '4.2', '4.2.0', 'v4.2'],
  ['1.0.0', 'v1.0.0', [PYTHON], 'minor beta', '1.1.0b0', 'v1.1.0b0'],
  ['1.1.0rc1', 'v1.0.0 v1.1.0rc1', [PYTHON], 'prerelease', '1.1.0rc2', 'v1.1.0rc2'],
  ['1.1.0rc1', 'v1.0.0 v1.1.0-rc.1', [PYTHON], 'prerelease', '1.1.0-rc.2', 'v1.1.0-rc.2'],
  ['1.0.0', 'v1.0.0', [PYTHON, SEMVER], '1.1.0rc1', '1.1.0-rc.1', 'v1.1.0-rc.1'],
  ['1.0.0', 'v1.0.0', [PYTHON], '1.0.0.post1', '1.0.0.post1', 'v1.0.0.post1'],
  ['1.0.0.post1', 'v1.0.0.post1', [PYTHON], 'patch', '1.0.1', 'v1.0.1'],
  ['1.1.0.dev0', 'v1.0.0', [PYTHON], 'minor alpha', '1.1.0a0', 'v1.1.0a0'],
  ['1.1.0-SNAPSHOT', 'v1.0.0', [], 'patch', '1.1.0', 'v1.1.0'],
  ['2025.12.01', '2025.12.01', [], '2026.01.05', '2026.01.05', '2026.01.05'],
  ['1.2.0+41', 'v1.2.0', [], 'patch', '1.2.1', 'v1.2.1'],
  ['1.2.0+41', 'v1.2.0', [], '1.2.1+50', '1.2.1+50', 'v1.2.1'],
  ['1.2.0+41', 'v1.2.0+41', [], 'patch', '1.2.1+42', 'v1.2.1+42'],
  ['0.0.0-development', '', [SEMVER], 'patch', '0.0.1', 'v0.0.1'],
])('from %s with the tags "%s" (%#)', (current, made, schemes, typed, version, tag) => {
  expect(plan({ ...versioned(current, made), schemes }, typed).targets).toMatchObject([{ version, tag }]);
});

test.each([
  ['1.0.0', [SEMVER], '1.1.0rc1', 'Did you mean "1.1.0-rc.1"?'],
  ['1.0.0', [SEMVER], '01.2.3', 'Did you mean "1.2.3"?'],
  ['1.0.0', [], '1.1', 'Did you mean "1.1.0"?'],
  ['1.2.0+41', [], '1.2.1+41', 'build number'],
  ['2025.12.01', [], 'patch', 'it is a date'],
])('from %s, %j %s is refused', (current, schemes, typed, said) => {
  expect(() => plan({ ...versioned(current, current), schemes }, typed)).toThrow(said);
});

test('the config maps types to bumps, and waiting notes are at least a patch', () => {
  const line = versioned('1.0.0', 'v1.0.0', 'docs: explain', 'perf: hurry');
  expect(plan(line, 'auto', { bumps: { docs: 'minor' } }).targets[0]?.version).toBe('1.1.0');
  expect(plan(line, 'auto', { bumps: { perf: false } }).targets).toEqual([]);
  expect(plan({ ...line, hasUnreleasedNotes: true }, 'auto', { bumps: { perf: 'none' } }).targets[0]?.version).toBe(
    '1.0.1',
  );
});

test('an unreleased version is the next release, with a warning where the commits call for more', () => {
  const { targets, warnings } = plan(
    { ...versioned('1.0.1-SNAPSHOT', 'v1.0.0', 'feat: add'), pending: '1.0.1' },
    'auto',
  );
  expect(targets).toMatchObject([{ version: '1.0.1', previousVersion: '1.0.0', previousTag: 'v1.0.0' }]);
  expect(warnings).toEqual([expect.stringContaining('the commits call for 1.1.0')]);
});

test('a shared version goes to what changed and its dependants, but not along a peer range that holds', () => {
  const needs = (kind: 'runtime' | 'peer', name: string) => ({ needs: [{ name, kind, range: '^2.0.0' }] });
  const members = [
    independent('core@2.0.0', {}, 'feat: add'),
    independent('app@2.0.1', needs('runtime', 'core')),
    independent('cli@2.0.0', needs('runtime', 'app')),
    independent('plugin@2.0.0', needs('peer', 'core')),
    independent('other@2.0.0', {}, 'docs: explain'),
    independent('still@2.0.0'),
  ].map((one): Member => ({ ...one, isNew: false }));
  const line: VersionLine = { ...versioned('2.0.1', 'v2.0.0 v2.0.1'), workspace: { mode: 'shared', members } };
  const released = (typed: string, named: string[] = []) =>
    plan(line, typed, { named }).targets.map(
      ({ tag, packages }) => `${tag} ${packages?.map(({ name }) => name).join(' ')}`,
    );
  expect(released('auto')).toEqual(['v2.1.0 core app cli other']);
  expect(released('major')).toEqual(['v3.0.0 core app cli plugin other']);
  expect(released('patch', ['still'])).toEqual(['v2.0.2 still']);
  expect(released('auto', ['other'])).toEqual([]);
});

test.each([
  ['fixed', 'a@7.0.0 small@0.2.0 ahead@7.3.0', '7.0.0', '7.0.1', 'a'],
  ['fixed', 'a@1.1.0 b@1.1.0 left@1.0.0', '1.0.0', undefined, 'a b'],
  ['fixed', 'a@1.1.0 b@1.0.0 c@1.0.0', '1.0.0', '1.1.0', 'a b c'],
  ['fixed', 'a@1.0.0 b@1.1.0 c@3.0.0', '', '2.0.0', 'a b'],
  ['fixed', 'a@0.0.0 b@0.0.0', '4.0.0', undefined, 'a b'],
  ['shared', 'a@2.0.1 b@2.0.0 examples/web:web@1.0.0 own@9.0.0', '2.0.1 2.0.0 1.0.0', undefined, 'a b'],
] as const)('%s: of %s after "%s", the line has (%#)', (mode, list, released, exact, names) => {
  const plain = released.split(' ').flatMap((version) => parseVersion(version) ?? []);
  const packages = list.split(' ').map((text) => packageOf(text));
  const { members } = findMembership(packages, mode, { named: new Map(), plain, last: plain[0] }, exact);
  expect(members.map(({ name }) => name).join(' ')).toBe(names);
});

test('a spelling that only old tags have is refused as a slip', () => {
  const line = versioned('1.12.0', 'v1.0 v1.1 v1.8.0 v1.9.0 v1.10.0 v1.11.0 v1.12.0');
  expect(() => plan(line, '1.13')).toThrow('Did you mean "1.13.0"?');
});
