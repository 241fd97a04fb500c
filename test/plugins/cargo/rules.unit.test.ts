import { expect, test } from 'vitest';
import { outcomeOf } from '../../../src/plugins/cargo/outcome.ts';
import { meetsRequirement, raiseRequirement, toCrateVersion } from '../../../src/plugins/cargo/scheme.ts';

const REGISTRY = { name: 'local', index: '', token: undefined, hasProvider: false };
const SENDING = '   Uploading solo v1.1.0 (/work)\n';

test('a version is spelled as SemVer, or refused', () => {
  expect(['26.3', '1.1.0rc1', '1.1.0+5'].map(toCrateVersion)).toEqual(['26.3.0', '1.1.0-rc.1', '1.1.0+5']);
  expect(() => toCrateVersion('1.1.0.post1')).toThrow('SemVer');
});

test.for([
  ['1.0', true, '1.2'],
  ['=1.0.0', false, '=1.2.3'],
  ['~1.0', false, '~1.2'],
  ['1.0.*', false, '1.2.*'],
  ['>=1, <2', true, undefined],
] as const)('%s allows 1.2.3: %s, and is raised to %s', ([requirement, holds, raised]) => {
  expect([meetsRequirement('1.2.3', requirement), raiseRequirement(requirement, '1.2.3')]).toEqual([holds, raised]);
});

test.for<[string, number, string, unknown]>([
  ['a receipt, whatever follows', 143, `${SENDING}    Uploaded solo v1.1.0 to registry`, 'accepted'],
  ['exit code 0 alone', 0, '', 'silent'],
  ['a failed build', 101, 'error: failed to verify package tarball', { kind: 'refused' }],
  ['a broken connection', 101, `${SENDING}error: failed\nCaused by:\n [52] Empty reply`, { kind: 'unclear' }],
  [
    'a rate limit in a header',
    101,
    `${SENDING}error: got 429\nheaders:\n\tRetry-After: 7`,
    { problem: { retryAfterMs: 7000 } },
  ],
])('the outcome of %s', ([, exitCode, stderr, outcome]) => {
  expect([outcomeOf(REGISTRY, { exitCode, stdout: '', stderr })]).toMatchObject([outcome]);
});
