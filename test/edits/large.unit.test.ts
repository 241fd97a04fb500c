import fc from 'fast-check';
import { expect, test } from 'vitest';
import { changedRegions, isSmall } from '../../src/edits/changed-regions.ts';
import { diffEdit } from '../../src/edits/diff.ts';
import { reverseEdit } from '../../src/edits/reverse.ts';

const filler = (name: string) => Array.from({ length: 100_000 }, (_, index) => `${name} é ${index}\n`).join('');
const [ONE, TWO] = [filler('one'), filler('two')];
const file = (version: string, middle = '') => Buffer.from(`v=${version}\n${ONE}${middle}${TWO}v=${version}\n`);

test('the diff of a large file has the right lines and line numbers', () => {
  expect(diffEdit({ path: 'big', before: file('1.0.0'), after: file('1.10.0') }).split('\n')).toEqual([
    ...['@@ -1,3 +1,3 @@', '-v=1.0.0', '+v=1.10.0', ' one é 0', ' one é 1'],
    ...['@@ -200000,3 +200000,3 @@', ' two é 99998', ' two é 99999', '-v=1.0.0', '+v=1.10.0'],
  ]);
});

test('an edit is taken out of a large file, and a later edit stays', () => {
  const reversed = reverseEdit(file('1.0.0'), file('1.10.0'), file('1.10.0', 'mine\n'));
  expect(reversed?.equals(file('1.0.0', 'mine\n'))).toBe(true);
  expect(reverseEdit(file('1.0.0'), file('1.10.0'), file('2.0.0'))).toBeUndefined();
});

test('so it is in one very long line', () => {
  const line = (version: string, middle?: string) =>
    Buffer.from(file(version, middle).toString().replaceAll('\n', ','));
  expect(reverseEdit(line('1.0.0'), line('1.10.0'), line('1.10.0', 'mine,'))?.equals(line('1.0.0', 'mine,'))).toBe(
    true,
  );
});

test('outside the changed regions, two large texts are equal', () => {
  const splice = fc.tuple(fc.nat(3e6), fc.nat(20), fc.string());
  fc.assert(
    fc.property(
      fc.constantFrom(ONE + TWO, 'same line\n'.repeat(3e5)),
      fc.array(splice, { maxLength: 4 }),
      (base, splices) => {
        const edited = splices.reduce(
          (text, [at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut),
          base,
        );
        let [rebuilt, position] = ['', 0];
        for (const region of changedRegions(base, edited)) {
          rebuilt += base.slice(position, region.start) + edited.slice(region.editedStart, region.editedEnd);
          position = region.end;
          if (base.startsWith('one')) expect(isSmall(region)).toBe(true);
        }
        expect(rebuilt + base.slice(position) === edited).toBe(true);
      },
    ),
    { seed: 2026, numRuns: 30 },
  );
});
