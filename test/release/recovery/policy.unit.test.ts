import { expect, test } from 'vitest';
import { decideOnChangedSource } from '../../../src/release/recovery/policy.ts';

test.for([
  ['nothing', 'packages', false, 'prepare-again'],
  ['nothing', 'none', true, 'prepare-again'],
  ['maybe', 'none', false, 'refuse'],
  ['maybe', 'packages', true, 'prepare-again'],
  ['something', 'none', false, 'continue'],
  ['something', 'user-code', false, 'refuse'],
  ['something', 'user-code', true, 'continue'],
  ['something', 'packages', true, 'refuse'],
] as const)('with %s public, files needed for %s and force %s: %s', ([exposure, filesNeeded, force, decision]) => {
  expect(decideOnChangedSource({ exposure, filesNeeded, force, onReleaseBranch: true })).toBe(decision);
});

test('no release commit is made anywhere but on the release branch', () => {
  const changed = { exposure: 'nothing', filesNeeded: 'none', force: true, onReleaseBranch: false } as const;
  expect(decideOnChangedSource(changed)).toBe('refuse');
});
