import { expect, test } from 'vitest';
import { type Checkout, findOwnRelease } from '../../../src/release/journal/ownership.ts';

const releases = [
  { origin: { version: 'main', branch: 'main', head: 'shared', commit: 'main-release' } },
  { origin: { version: '1.x', branch: '1.x', head: 'shared', commit: 'old-release' } },
  { origin: { version: 'next', branch: 'next', head: 'next-start' } },
  { origin: { version: 'detached', head: 'tagged', commit: 'tagged' } },
];

test.for<[string, Partial<Checkout>, string | undefined]>([
  ['a branch has its own, wherever HEAD is', { branch: '1.x', head: 'main-release' }, '1.x'],
  ["a new branch does not have another's, even at its commit", { branch: 'fix', head: 'main-release' }, undefined],
  ['a detached HEAD has the one whose release commit it is', { head: 'old-release' }, '1.x'],
  ['a detached HEAD has the one that began there', { head: 'next-start' }, 'next'],
  ['a detached HEAD has neither of two that began there', { head: 'shared' }, undefined],
  ['a branch has one that began detached at its commit', { branch: 'fix', head: 'tagged' }, 'detached'],
  ['a job for another commit has none', { head: 'other' }, undefined],
  ['a person who moved a detached HEAD keeps theirs', { head: 'other', inCi: false }, 'detached'],
])('%s', ([, checkout, version]) => {
  const own = findOwnRelease(releases, { branch: undefined, head: undefined, inCi: true, ...checkout });
  expect(own?.origin.version).toBe(version);
});
