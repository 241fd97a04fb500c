import { expect, test } from 'vitest';
import { matchMarks, refuseDuplicateMarks, spellings } from '../../src/engine/marks.ts';

const MARKS = ['update-files:npm', 'commit:git', 'publish:git', 'publish:npm:@acme/core', 'publish:npm:git'];

test.for([
  { wanted: 'commit:git', found: ['commit:git'] },
  { wanted: 'publish', found: MARKS.slice(2) },
  { wanted: 'publish:npm', found: MARKS.slice(3) },
  { wanted: 'npm', found: ['update-files:npm', ...MARKS.slice(3)] },
  { wanted: '@acme/core', found: ['publish:npm:@acme/core'] },
  { wanted: 'npm:git', found: ['publish:npm:git'] },
  // A name wins over a package that is called the same.
  { wanted: 'git', found: ['commit:git', 'publish:git'] },
])('$wanted names its steps', ({ wanted, found }) => {
  expect(matchMarks(wanted, MARKS)).toEqual(found);
});

test('every spelling on offer names a step', () => {
  expect(spellings(MARKS)).toEqual(expect.arrayContaining([...MARKS, 'publish', 'npm', '@acme/core']));
  for (const spelling of spellings(MARKS)) expect(matchMarks(spelling, MARKS)).not.toEqual([]);
});

test('a misspelt or repeated mark is refused', () => {
  expect(() => matchMarks('publish:nmp', MARKS)).toThrow('no mark "publish:nmp". Did you mean "publish:npm"?');
  expect(() => matchMarks('pub', MARKS)).toThrow('no mark "pub"');
  expect(() => refuseDuplicateMarks([...MARKS, 'commit:git'])).toThrow('Two steps have the mark "commit:git"');
});
