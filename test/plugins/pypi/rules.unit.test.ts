import { expect, test } from 'vitest';
import { parseMetadata } from '../../../src/plugins/pypi/distribution.ts';
import { outcomesOf } from '../../../src/plugins/pypi/outcome.ts';
import { isSamePythonVersion, toPep440 } from '../../../src/plugins/pypi/pep440.ts';
import { metadataFaults, normalFileName, refusedPlatform } from '../../../src/plugins/pypi/pypi-rules.ts';
import { raiseSpecifier } from '../../../src/plugins/pypi/requirements.ts';

test('SemVer prereleases become PEP 440', () => {
  const semver = ['1.2.0', '1.2.0-alpha.0', '1.2.0-beta.1', '1.2.0-rc.12', '1.2.0-dev.3'];
  expect(semver.map(toPep440)).toEqual(['1.2.0', '1.2.0a0', '1.2.0b1', '1.2.0rc12', '1.2.0.dev3']);
  // Python would read the first as a post-release, which comes after 1.2.0.
  for (const version of ['1.2.0-0', '1.2.0-next.1', '1.2.0-beta.1.2', '1.2.0+build']) {
    expect(() => toPep440(version)).toThrow('PEP 440');
  }
});

test('a local version or a post-release is another version', () => {
  const built = ['1.1', '1.01.0', '1.1.0+d20260101', '1.1.0.post1', 'none'];
  expect(built.filter((one) => isSamePythonVersion(one, '1.1.0'))).toEqual(['1.1', '1.01.0']);
});

test.for([
  ['==1.0.0', '1.0.1', '==1.0.1'],
  ['>=1.0', '1.0.1', '>=1.0'],
  ['>= 1.0, < 2', '1.1.0', '>= 1.1, < 2'],
  ['>=0.4.0,<0.5.0', '0.5.0', '>=0.5.0,<0.6.0'],
  ['>=1,<2', '2.0.0rc1', '>=2rc1,<3'],
  ['~=1.0', '1.1.0rc1', '~=1.1rc1'],
  ['~=1.1rc1', '1.1.0', '~=1.1'],
  ['==1.0.*', '1.1.0', '==1.1.*'],
  ['>1.0,!=1.0.5', '1.1.0', '>1.0,!=1.0.5'],
])('%s, for %s, becomes %s', ([specifier, version, raised]) => {
  expect(raiseSpecifier(specifier!, version!)).toBe(raised);
});

test('the metadata that PyPI refuses is named, and ordinary metadata is not', () => {
  const ordinary =
    'Name: a\r\nHome-page: UNKNOWN\r\nLicense: One\r\n        \r\n        Summary: two\r\nProject-URL: Source, https://example.invalid\r\n\r\nRequires-Dist: b @ file:c';
  expect(metadataFaults(parseMetadata(ordinary))).toEqual([]);
  const refused = [
    `Summary: ${'x'.repeat(513)}`,
    `Project-URL: ${'y'.repeat(33)}, example.invalid`,
    'License: MIT',
    'License-Expression: MIT',
  ];
  expect(metadataFaults(parseMetadata(refused.join('\n')))).toEqual(
    ['over 512', 'over 32', '"example.invalid" is no http', 'both a License'].map((part) =>
      expect.stringContaining(part),
    ),
  );
});

test('file names are judged as PyPI and uv do', () => {
  const platforms = ['any', 'linux_x86_64', 'linux_armv7l', 'manylinux_2_17_x86_64.manylinux2014_x86_64', 'win_amd64'];
  expect(platforms.flatMap((platform) => refusedPlatform(`a-1-py3-none-${platform}.whl`) ?? [])).toEqual([
    'linux_x86_64',
  ]);
  const names = ['Demo-App-1.0.tar.gz', 'demo.app-1.01-py3-none-any.whl', 'demo_app-1.0rc1.tar.gz'];
  expect(names.map((fileName) => normalFileName({ fileName }))).toEqual([
    'demo_app-1.0.tar.gz',
    'demo_app-1.1-py3-none-any.whl',
    undefined,
  ]);
});

test('of several files, those before a failure were taken and those after it were not sent', () => {
  const files = ['a-1.whl', 'a-1.tar.gz', 'b-1.whl'];
  const stderr =
    'Uploading a-1.whl (1KiB)\nUploading a-1.tar.gz (1KiB)\nstatus code 400 Bad Request. New files to releases older than 14 days';
  expect(files.map(outcomesOf('uv', files, { exitCode: 2, stdout: '', stderr }))).toMatchObject([
    'accepted',
    { kind: 'refused', problem: { advice: expect.stringContaining('release a new version') } },
    'not-sent',
  ]);
});
