import fc from 'fast-check';
import { satisfies } from 'semver';
import { expect, test } from 'vitest';
import { pointerOf, publishedRange, updateRange } from '../../../../src/plugins/npm/workspace/ranges.ts';

test.each([
  ['^1.0.0', '1.1.0', '^1.1.0'],
  ['~1.0.0', '2.0.0', '~2.0.0'],
  ['1.0.0', '1.0.1', '1.0.1'],
  ['=1.0.0-rc.1', '1.0.0', '=1.0.0'],
  ['*', '2.0.0-beta.1', '*'],
  ['^', '2.0.0', '^'],
  ['>=1.0.0', '2.0.0', '>=1.0.0'],
  ['>=1.0.0', '2.0.0-beta.1', '>=2.0.0-beta.1'],
  ['>=2.0.0-beta.1', '2.0.0', '>=2.0.0'],
  ['1.x', '1.4.0', '1.x'],
  ['1.x', '2.0.0', '2.x'],
  ['1.2.x', '1.3.0', '1.3.x'],
  ['^1', '2.1.0', '^2'],
  ['~1.2', '1.3.0-beta.0', '~1.3.0-beta.0'],
  ['^1 || ^2', '3.0.0', '^1 || ^2 || ^3.0.0'],
  ['>=1 <2', '2.0.0', '^2.0.0'],
  ['../core', '2.0.0', '../core'],
])('the range %s follows %s as %s', (range, version, expected) => {
  expect(updateRange(range, version)).toBe(expected);
});

test('an updated range takes the new version, and a second update changes nothing', () => {
  const part = fc.nat(3);
  const version = fc
    .tuple(part, part, part, fc.constantFrom('', '-beta.1'))
    .map(([a, b, c, end]) => `${a}.${b}.${c}${end}`);
  const simple = fc
    .tuple(
      fc.constantFrom('', '^', '~', '=', '>=', '>', '<'),
      fc.oneof(version, fc.constantFrom('1', '0.2', '1.x', '0.0.x')),
    )
    .map((pieces) => pieces.join(''));
  const range = fc
    .tuple(fc.array(simple, { minLength: 1, maxLength: 2 }), fc.constantFrom(' ', ' || '))
    .map(([ranges, joint]) => ranges.join(joint));
  fc.assert(
    fc.property(range, version, (before, next) => {
      const after = updateRange(before, next);
      expect(satisfies(next, after), after).toBe(true);
      expect(updateRange(after, next)).toBe(after);
    }),
    { seed: 7, numRuns: 1000 },
  );
});

test.each([
  ['workspace:*', 'core', '1.2.0'],
  ['workspace:^', 'core', '^1.2.0'],
  ['workspace:~1.0.0', 'core', '~1.0.0'],
  ['workspace:@acme/other@^', '@acme/other', '^1.2.0'],
  ['workspace:../core', 'core', '1.2.0'],
  ['^1.0.0', 'core', '^1.0.0'],
])('%s points at %s, and is published as %s', (spec, name, published) => {
  const pointer = pointerOf({ field: 'dependencies', key: 'core', spec });
  expect([pointer.name, publishedRange(pointer, '1.2.0')]).toEqual([name, published]);
});
