import { expect, test } from 'vitest';
import {
  colleague,
  commitOnRemote,
  type MergeMethod,
  type MergeOptions,
  mergeOnRemote,
  RELEASE_BRANCH,
} from '../../support/forges/merge.ts';
import { gate, log, logging, openGate, snapshot } from '../../support/stories.ts';
import { exits, until } from '../../support/testing.ts';
import { COMMAND, ciJob, expectCleanCheckout, onBranch, plainProject, runOnPush, taggedCommit } from './project.ts';

test.each<[MergeMethod, MergeOptions]>([
  ['merge', {}],
  ['rebase', {}],
  ['rebase', { keepBranch: true }],
  ['squash', { keepBranch: true, message: 'Ship it' }],
  ['squash', { message: 'Release 1.1.0 (#7)' }],
])('git alone shows which commit a %s %j made', async (method, options) => {
  const box = await plainProject();
  expect((await runOnPush(box)).output).toContain(`from ${RELEASE_BRANCH} into main`);
  expect(log(box)).toEqual([]);
  commitOnRemote(box, RELEASE_BRANCH, 'Reword', { 'CHANGELOG.md': `${onBranch(box, 'CHANGELOG.md')}\n- More\n` });
  commitOnRemote(box, 'main', 'docs: before', { 'before.md': '' });
  const merged = mergeOnRemote(box, method, options);
  commitOnRemote(box, 'main', 'docs: after', { 'after.md': '' });
  await exits(0, box.foundry(COMMAND, ciJob(box, 'job', { shallow: true })));
  expect([taggedCommit(box, 'v1.1.0'), log(box)]).toEqual([merged, ['upload']]);
  expect(box.remoteGit('for-each-ref', '--format=%(refname)', 'refs/heads', 'refs/foundry')).toBe('refs/heads/main');
});

test("people's commits are carried over where they apply, and always kept", async () => {
  const box = await plainProject();
  await runOnPush(box);
  commitOnRemote(box, RELEASE_BRANCH, 'Add a guide', { 'guide.md': 'Read me\n' });
  const theirs = commitOnRemote(box, RELEASE_BRANCH, 'Speak French', { 'speak.txt': 'bonjour\n' });
  commitOnRemote(box, 'main', 'fix: speak German', { 'speak.txt': 'hallo\n' });
  const kept = `foundry/kept/main-${theirs.slice(0, 7)}`;
  expect((await runOnPush(box)).output).toMatch(new RegExp(`${kept}.*Not carried over.*Speak French`, 's'));
  expect(box.remoteGit('rev-parse', kept)).toBe(theirs);
  expect(box.remoteGit('log', '--format=%an: %s', `main..${RELEASE_BRANCH}`)).toBe(
    'Colleague: Add a guide\nTest: Release 1.1.0',
  );

  const git = colleague(box, RELEASE_BRANCH);
  git('reset', '--quiet', '--soft', 'HEAD^');
  git('commit', '--quiet', '--amend', '--no-edit');
  git('push', '--quiet', '--force', 'origin', `HEAD:${RELEASE_BRANCH}`);
  const amended = git('rev-parse', 'HEAD');
  commitOnRemote(box, 'main', 'fix: more', {});
  await runOnPush(box);
  expect(box.remoteGit('rev-parse', `foundry/kept/main-${amended.slice(0, 7)}`)).toBe(amended);
});

test('a publish that failed is finished on another runner, at the merged commit', async () => {
  const box = await plainProject([
    { type: 'customCommand', mark: 'upload', publish: 'test -f ../open && cat speak.txt >> ../log' },
  ]);
  await runOnPush(box);
  mergeOnRemote(box, 'merge');
  commitOnRemote(box, 'main', 'docs: later', { 'speak.txt': 'later\n' });
  expect((await runOnPush(box, 1)).output).toContain(`foundry ${COMMAND}`);
  expectCleanCheckout(box);
  openGate(box);
  await exits(0, box.foundry(COMMAND, ciJob(box, 'job')));
  await runOnPush(box);
  expect(log(box)).toEqual(['hello']);
});

test('a merged release that fails its checks is given up by reverting it', async () => {
  const box = await plainProject([gate('test', 'verify')]);
  openGate(box);
  await runOnPush(box);
  const merged = mergeOnRemote(box, 'merge');
  box.remove('../open');
  expect((await runOnPush(box, 2)).output).toContain('revert');
  box.git('revert', '--no-edit', '--mainline=1', merged);
  box.git('push', '--quiet');
  openGate(box);
  expect((await runOnPush(box)).output).toContain('then reverted');
  expect([box.remoteGit('tag'), onBranch(box, 'VERSION')]).toEqual(['v1.0.0', '1.1.0']);
});

test('a host that forbids force-pushing and deleting gets its branch updated all the same', async () => {
  const box = await plainProject();
  for (const key of ['denyNonFastForwards', 'denyDeletes']) box.remoteGit('config', `receive.${key}`, 'true');
  await runOnPush(box);
  commitOnRemote(box, 'main', 'feat!: shout', { 'speak.txt': 'HELLO\n' });
  await runOnPush(box);
  const merged = mergeOnRemote(box, 'merge', { keepBranch: true });
  await runOnPush(box);
  expect([box.remoteGit('tag'), taggedCommit(box, 'v2.0.0')]).toEqual(['v1.0.0\nv2.0.0', merged]);
});

test('an outdated job, unpushed commits and uncommitted edits leave everything as it is', async () => {
  const box = await plainProject();
  const outdated = ciJob(box, 'outdated');
  box.commit('fix: newer');
  expect((await runOnPush(box, 2)).output).toContain('HEAD has commits that origin/main lacks');
  box.git('push', '--quiet');
  box.write({ 'speak.txt': 'edited\n' });
  const before = snapshot(box);
  expect((await exits(0, box.foundry(COMMAND, outdated))).output).toContain('has moved on');
  expect((await runOnPush(box, 2)).output).toContain('speak.txt');
  expect(snapshot(box)).toEqual(before);
});

test('a job that another overtakes while it builds publishes nothing a second time', async () => {
  const build = 'test -z "$SLOW" || { touch ../waiting; until test -f ../go; do sleep 0.05; done; }';
  const box = await plainProject([{ type: 'customCommand', mark: 'build', updateFiles: build }, logging('upload')]);
  await runOnPush(box);
  mergeOnRemote(box, 'merge');
  const { cwd, env } = ciJob(box, 'slow');
  const slow = box.foundry(COMMAND, { cwd, env: { ...env, SLOW: '1' } });
  await until(() => box.exists('../waiting'));
  await runOnPush(box);
  box.write({ '../go': '' });
  expect((await exits(0, slow)).output).toContain('Another job');
  await exits(0, box.foundry(COMMAND, { cwd, env }));
  expect([log(box), box.remoteGit('for-each-ref', 'refs/foundry')]).toEqual([['upload'], '']);
});
