import { expect, test } from 'vitest';
import type { DeclaredChange, DeclaredChanges } from '../../../src/versioning/declared-changes.ts';
import type { Need } from '../../../src/versioning/package.ts';
import type { IndependentPackage, PlanSettings } from '../../../src/versioning/plan/input.ts';
import { planVersions } from '../../../src/versioning/plan/plan-versions.ts';
import { independent } from '../packages.ts';

function plan(packages: IndependentPackage[], typed = 'auto', settings: Partial<PlanSettings> = {}) {
  const found = planVersions(
    { packages, named: [], ...settings },
    /^\d/.test(typed) ? { exact: typed } : { bump: typed },
  );
  return { ...found, released: found.targets.map(({ name, version }) => `${name}@${version}`).join(' ') };
}

const needs = (name: string, range: string, kind: Need['kind'] = 'runtime') => ({
  needs: [{ name, range, kind, widens: range.includes('||') }],
});
const fresh = (text: string, fields: Partial<IndependentPackage> = {}) =>
  independent(
    text,
    { isNew: true, pending: text.endsWith('0.0.0') ? undefined : text.replace(/.*@/, ''), ...fields },
    'feat: add',
  );
const files = (...all: DeclaredChange['bumps'][]): DeclaredChanges => ({
  changes: all.map((bumps, index) => ({ file: `${index}.md`, bumps, text: '' })),
});

test('a peer range that must drop a major makes a major, and a development range releases nothing', () => {
  const packages = [
    independent('core@1.0.0', {}, 'feat!: change'),
    independent('plugin@3.0.0', needs('core', '^1.0.0', 'peer'), 'fix: fix'),
    independent('theme@1.0.0', needs('plugin', '^3.0.0', 'peer')),
    independent('wide@1.0.0', needs('core', '^0.9.0 || ^1.0.0', 'peer')),
    independent('any@1.0.0', needs('core', '>=1.0.0', 'peer')),
    independent('tested@1.0.0', needs('core', '^1.0.0', 'development')),
  ];
  expect(plan(packages).released).toBe('core@2.0.0 plugin@4.0.0 theme@2.0.0 wide@1.0.1');
});

test('auto makes a first upload only beside released packages, or by name, and announces it', () => {
  const packages = [
    independent('core@1.0.0', {}, 'fix: fix'),
    fresh('beside@0.3.0'),
    fresh('unset@0.0.0'),
    fresh('tools/apart:apart@1.0.0'),
    fresh('packages/example:example@1.0.0', needs('core', '1.0.0')),
    fresh('fixture@1.0.0', { isPrivate: true, ...needs('core', '1.0.0') }),
  ];
  const { released, explanation, targets } = plan(packages);
  expect(released).toBe('core@1.0.1 beside@0.3.0');
  expect(targets.map(({ isFirstRelease }) => isFirstRelease)).toEqual([undefined, true]);
  expect(explanation).toEqual([
    expect.stringMatching(/^First .*: beside@0.3.0\.$/),
    expect.stringMatching(/^Never .*: unset, apart\.$/),
  ]);
  expect(plan(packages, 'minor').released).toBe('core@1.1.0 beside@0.3.0');
  expect(plan(packages, 'auto', { named: ['apart', 'unset'] }).released).toBe('unset@0.1.0 apart@1.0.0');
});

test('a named bump makes prereleases stable, and a stable package that needs one gets a warning', () => {
  const packages = [
    independent('a@1.1.0-beta.0'),
    independent('b@1.1.0-beta.0', needs('a', '^1.1.0-beta.0'), 'fix: fix'),
  ];
  expect(plan(packages, 'patch')).toMatchObject({ released: 'a@1.1.0 b@1.1.0', warnings: [] });
  expect(plan(packages)).toMatchObject({
    released: 'b@1.1.0',
    warnings: [expect.stringContaining('needs the prerelease a 1.1.0-beta.0')],
  });
});

test('packages that inherit a version move together, and an exact version is for the one with plain tags', () => {
  const shared = { versionKey: 'root', style: 'v{version}' };
  const packages = [
    independent('a@1.0.0', shared, 'feat: add'),
    independent('b@1.0.0', shared),
    independent('c@0.2.0'),
  ];
  expect(plan(packages).targets.map(({ name, tag }) => `${name} ${tag}`)).toEqual(['a v1.1.0', 'b v1.1.0']);
  expect(plan(packages, '2.0.0').released).toBe('a@2.0.0 b@2.0.0');
});

test('change files take the place of commits, and go out whole', () => {
  const packages = [independent('a@0.4.0'), independent('b@1.0.0'), independent('c@1.0.0', {}, 'feat!: change')];
  const declared = files({ a: 'major', b: 'patch' }, { b: 'minor' });
  const { released, targets } = plan(packages, 'auto', { declared, named: ['a'] });
  expect(released).toBe('a@1.0.0 b@1.1.0');
  expect(targets.map(({ changeFiles }) => changeFiles)).toEqual([['0.md'], ['0.md', '1.md']]);
});

test('a fixed group is released together, and a linked one only shares its highest version', () => {
  const packages = [independent('a@1.0.0'), independent('b@2.0.0'), independent('c@1.5.0')];
  const declared = files({ a: 'minor' }, { c: 'patch' });
  expect(plan(packages, 'auto', { declared: { ...declared, fixed: [['a', 'b']] } }).released).toBe(
    'a@2.1.0 b@2.1.0 c@1.5.1',
  );
  expect(plan(packages, 'auto', { declared: { ...declared, linked: [['*']] } }).released).toBe('a@2.1.0 c@2.1.0');
});

test('prerelease mode counts on, finds nothing twice, and ends in the stable version', () => {
  const packages = [independent('a@1.0.1-next.0')];
  const old = files({ a: 'patch' }).changes.map((change) => ({ ...change, isPrereleased: true }));
  const inMode = (isExiting: boolean, ...added: DeclaredChange[]) =>
    plan(packages, 'auto', { declared: { changes: [...old, ...added], prerelease: { name: 'next', isExiting } } })
      .released;
  expect(inMode(false)).toBe('');
  expect(inMode(false, { file: 'new.md', bumps: { a: 'minor' }, text: '' })).toBe('a@1.1.0-next.1');
  expect(inMode(true)).toBe('a@1.0.1');
});
