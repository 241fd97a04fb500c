import { expect, test } from 'vitest';
import { isUnchanged, messageWithTrailers, readProposals } from '../../../src/operations/pull-request/trailers.ts';

const proposal = {
  targets: [
    { name: '@acme/core', version: '1.1.0', tag: '@acme/core@1.1.0' },
    { name: 'cli', version: '2.0rc1', tag: 'cli-v2.0rc1' },
    { name: undefined, version: '1.1.0', tag: 'v1.1.0' },
  ],
  branch: 'foundry/release/main',
  base: 'a'.repeat(40),
  kept: ['foundry/kept/main-1234567'],
};
const message = messageWithTrailers('Release [skip ci]\n\nA body', proposal, 'tree');

test.each([
  ['as it is', message],
  ['indented by git merge --squash', `Squashed commit of the following:\n\n${message.replace(/^/gm, '    ')}`],
  ['with CRLF, among other commits', `Title (#1)\n\n* ${message}\n* Reword\n`.replaceAll('\n', '\r\n')],
])('a proposal is read back from its message %s', (_how, text) => {
  expect(readProposals(text, proposal.branch)).toEqual([proposal]);
});

test("another branch's proposal, and one whose base is no hash, are not read", () => {
  expect(readProposals(message, 'foundry/release/1.x')).toEqual([]);
  expect(readProposals(message.replace(proposal.base, '--all'), proposal.branch)).toEqual([]);
});

test('the message starts CI, and shows any amendment', () => {
  expect(message).toMatch(/^Release\n\nA body\n\nFoundry-Release: @acme\/core@1.1.0\n/);
  expect(isUnchanged({ message, tree: 'tree' })).toBe(true);
  expect(isUnchanged({ message, tree: 'other' })).toBe(false);
  expect(isUnchanged({ message: message.replace('A body', 'Mine'), tree: 'tree' })).toBe(false);
  expect(isUnchanged({ message: `${message}Signed-off-by: Someone\n`, tree: 'tree' })).toBe(false);
});
