import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { changesOf } from '../../src/notes/changes.ts';
import { bumpVersion, suggestBump } from '../../src/versioning/bump.ts';
import { commitsOf, hashOf } from './commits.ts';

const subjects = (...messages: string[]) => changesOf(commitsOf(messages)).map(({ subject }) => subject);
const revert = (index: number) => `Revert "it"\n\nThis reverts commit ${hashOf(index)}.`;

describe('the bump that commits call for', () => {
  test.each([
    ['feat(x)!: drop it', 'major'],
    ['fix: fix it\n\nBREAKING CHANGE: it is gone', 'major'],
    ['chore: tidy\n\nSome words.\nBREAKING-CHANGE: it is gone', 'major'],
    ['Rework it\n\nBREAKING CHANGE: it is gone', 'major'],
    ['Feat: add it', 'minor'],
    ['fix: fix it\n\nThis is no BREAKING CHANGE: really', 'patch'],
    ['perf: hasten it', 'patch'],
    [revert(99), 'patch'],
    ['docs: explain it', undefined],
    ['feature flags are gone', undefined],
  ])('%j gives %s', (message, level) => {
    expect(suggestBump('1.2.3', changesOf(commitsOf([message])))?.level).toBe(level);
  });

  test('below 1.0.0 a breaking change is a minor', () => {
    expect(suggestBump('0.4.2', changesOf(commitsOf(['feat!: drop it'])))?.level).toBe('minor');
  });
});

test.each([
  ['1.2.3', 'major', undefined, '2.0.0'],
  ['1.2.3', 'preminor', 'rc', '1.3.0-rc.0'],
  ['1.2.3', 'prerelease', undefined, '1.2.4-0'],
  ['1.2.3', 'minor', 'beta', '1.3.0-beta.0'],
  ['1.3.0-beta.0', 'prerelease', undefined, '1.3.0-beta.1'],
  ['1.3.0-beta.0', 'patch', 'beta', '1.3.0-beta.1'],
  ['1.3.0-beta.4', 'minor', 'rc', '1.3.0-rc.0'],
  ['1.3.0-beta.4', 'major', 'beta', '2.0.0-beta.0'],
  ['1.3.0-beta.4', 'minor', undefined, '1.3.0'],
])('%s by %s with the preid %s is %s', (current, bump, preid, next) => {
  expect(bumpVersion(current, bump, preid)).toBe(next);
});

describe('reverts', () => {
  test('of a chain of reverts, the change is left where their number is even', () => {
    fc.assert(
      fc.property(fc.nat(9), (reverts) => {
        const chain = Array.from({ length: reverts }, (_, index) => revert(index));
        expect(subjects('feat: add it', ...chain)).toEqual(reverts % 2 === 0 ? ['feat: add it'] : []);
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  test("a forge's revert, which names no hash, finds its commit by subject", () => {
    expect(subjects('feat: add it (#11)', 'fix: b', 'Revert "feat: add it" (#12)')).toEqual(['fix: b']);
  });

  test('a revert of a released commit does not cancel a newer one with the same subject', () => {
    expect(subjects('it', revert(99))).toEqual(['Revert "it"', 'it']);
  });

  test('a revert that a filter hides has still taken its commit back', () => {
    expect(changesOf(commitsOf(['feat: add it', revert(0)]), { include: ['^feat'] })).toEqual([]);
  });
});

test("an earlier release's own commit is no change", () => {
  const releases = ['Release 1.1.0-beta.0', 'chore(release): 1.0.0 [skip ci]', 'v1.2.3', 'Release @a/b@1.0.0, c@2.0.0'];
  expect(subjects(...releases, 'Release the lock', 'Require node@20.1.0')).toEqual([
    'Require node@20.1.0',
    'Release the lock',
  ]);
});
