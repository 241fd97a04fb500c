import { compare as comparePep440 } from '@renovatebot/pep440';
import fc from 'fast-check';
import { compare } from 'semver';
import { expect, test } from 'vitest';
import { versionInPlaceOf } from '../../src/versioning/spelling.ts';
import { compareVersions, isSameVersion, parseVersion, toSemver } from '../../src/versioning/version.ts';

const numbers = (least: number, most: number) =>
  fc.array(fc.nat(2), { minLength: least, maxLength: most }).map((parts) => parts.join('.'));
const joined = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((pieces) => pieces.join(''));

test('SemVer versions are in the order that semver gives', () => {
  const version = joined(
    numbers(3, 3),
    fc.constantFrom('', '-0', '-beta', '-beta.2', '-beta.10', '-dev.1', '-rc.1', '+7'),
  );
  fc.assert(
    fc.property(version, version, (one, other) => Math.sign(compareVersions(one, other)) === compare(one, other)),
    { seed: 1, numRuns: 2000 },
  );
});

test('Python versions are in the order of PEP 440', () => {
  const suffixes = [
    ['', 'a1', 'b2', 'rc1', 'rc10'],
    ['', '.post0', '.post2'],
    ['', '.dev0', '.dev3'],
  ];
  const version = joined(
    fc.constantFrom('1.0', '1.0.0', '1.0.1', '1.0.0.1'),
    ...suffixes.map((one) => fc.constantFrom(...one)),
  );
  fc.assert(
    fc.property(
      version,
      version,
      (one, other) => Math.sign(compareVersions(one, other)) === Math.sign(comparePep440(one, other)),
    ),
    { seed: 2, numRuns: 2000 },
  );
});

test.each([
  ['1.1.0rc1', '1.1.0-rc.1'],
  ['v26.3', '26.3.0'],
  ['2.0.0.dev0', '2.0.0-dev.0'],
  ['4.0.0.beta1', '4.0.0-beta.1'],
  ['2024.01.05', '2024.1.5'],
  ['1.2-SNAPSHOT', '1.2.0-SNAPSHOT'],
  ['1.2.0+41', '1.2.0+41'],
])('%s is %s in SemVer', (version, semver) => {
  expect(toSemver(version)).toBe(semver);
  expect(isSameVersion(version, semver)).toBe(true);
});

test('a post-release has no SemVer spelling, and other text is no version', () => {
  expect(['1.0.post1', '1.2.3.4'].map(toSemver)).toEqual([undefined, undefined]);
  expect(['', '1', 'latest', '1.2.x', '1.2.3-', '1.2.3 beta', '1..2'].filter(parseVersion)).toEqual([]);
});

test.each([
  ['1.2.0+41', '1.2.1', '1.2.1+42'],
  ['1.2.1+42', '1.2.1', '1.2.1+42'],
  ['1.2.0+41', '1.2.1+50', '1.2.1+50'],
  ['1.2.0+sha.5114f85', '1.2.1', '1.2.1'],
  ['4.1', '4.2.0', '4.2'],
  ['4.1', '4.1.1', '4.1.1'],
  ['1.1.0rc1', '1.1.0-rc.2', '1.1.0rc2'],
  ['1.1.0-rc.1', '1.1.0rc2', '1.1.0-rc.2'],
  ['4.0.0.beta1', '4.0.0-rc.1', '4.0.0.rc1'],
  ['1.1.0-SNAPSHOT', '1.1.0', '1.1.0'],
])('a file with %s gets %s as %s', (old, version, written) => {
  expect(versionInPlaceOf(old, version)).toBe(written);
});
