import { expect, test } from 'vitest';
import { nearestName, withSuggestion } from '../../src/system/nearest.ts';

const NAMES = ['git', 'github', 'npm', 'changelog', 'minor', 'major', 'releaseCommands', '@acme/core'];

test.for([
  ['gti', 'git'],
  ['nmp', 'npm'],
  ['GitHub', 'github'],
  ['chnagelogs', 'changelog'],
  ['minro', 'minor'],
  ['releasecommand', 'releaseCommands'],
  ['change', 'changelog'],
  ['core', '@acme/core'],
] as const)('%s is taken for %s', ([typed, meant]) => {
  expect(nearestName(typed, NAMES)).toBe(meant);
});

test.for(['docker', 'banana', 'maven', 'x', 'go', ''])('nothing is near "%s"', (typed) => {
  expect(withSuggestion('Unknown.', typed, NAMES)).toBe('Unknown.');
});
