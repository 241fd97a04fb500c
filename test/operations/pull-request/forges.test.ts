import { expect, test } from 'vitest';
import { commitOnRemote, RELEASE_BRANCH } from '../../support/forges/merge.ts';
import { snapshot } from '../../support/stories.ts';
import { exits } from '../../support/testing.ts';
import {
  COMMAND,
  ciJob,
  expectCleanCheckout,
  forgeProject,
  onBranch,
  outcomeOf,
  runOnPush,
  taggedCommit,
} from './project.ts';

const CHANGES = /^(POST|PUT|PATCH|DELETE) (?!.*generate-notes)/;

test.each([
  ['github', 'squash'],
  ['gitlab', 'rebase'],
  ['gitea', 'squash'],
] as const)(
  '%s: one request is kept up to date, and its %s is published although main has moved on',
  async (type, method) => {
    const { box, forge } = await forgeProject(type);
    const fork = forge.requests.add({ head: RELEASE_BRANCH, base: 'main', title: 'Mine', body: '', isFromFork: true });
    expect(outcomeOf(await runOnPush(box, 0, ' --json'))).toMatchObject({
      state: 'proposed',
      version: '1.1.0',
      pullRequest: { action: 'created', number: 2, branch: RELEASE_BRANCH, base: 'main' },
    });
    expect([box.remoteGit('tag'), box.git('tag'), onBranch(box, 'VERSION')]).toEqual(['v1.0.0', 'v1.0.0', '1.1.0']);
    expectCleanCheckout(box);

    const before = [snapshot(box), forge.called(CHANGES).length];
    await runOnPush(box);
    expect([snapshot(box), forge.called(CHANGES).length]).toEqual(before);

    commitOnRemote(box, 'main', 'feat!: shout', { 'speak.txt': 'HELLO\n' });
    await runOnPush(box);
    expect(forge.requests.open).toMatchObject([
      fork,
      { title: 'Release 2.0.0', body: expect.stringContaining('shout') },
    ]);

    const changelog = `${onBranch(box, 'CHANGELOG.md').replace('speak', 'speak, in our own words')}\n`;
    commitOnRemote(box, RELEASE_BRANCH, 'Reword the notes', { 'CHANGELOG.md': changelog });
    const merged = forge.requests.merge(method);
    commitOnRemote(box, 'main', 'fix: whisper', { 'speak.txt': 'hello\n' });
    await runOnPush(box);
    expect(taggedCommit(box, 'v2.0.0')).toBe(merged);
    expect(forge.releases).toMatchObject([{ tag: 'v2.0.0', notes: expect.stringContaining('in our own words') }]);
    expect(forge.requests.open).toMatchObject([{ title: 'Mine', body: '' }, { title: 'Release 2.0.1' }]);
    expectCleanCheckout(box);
  },
);

test('a dry run changes nothing, and the request is closed when nothing is left to release', async () => {
  const { box, forge } = await forgeProject('gitlab');
  const before = snapshot(box);
  expect((await runOnPush(box, 0, ' --dry-run')).output).toMatch(/\+1\.1\.0.*merge request/s);
  expect([snapshot(box), forge.called(CHANGES)]).toEqual([before, []]);

  await runOnPush(box);
  box.git('revert', '--no-edit', 'HEAD');
  box.git('push', '--quiet');
  expect(outcomeOf(await runOnPush(box, 0, ' --json'))).toMatchObject({
    state: 'nothing-to-release',
    pullRequest: { action: 'closed' },
  });
  expect([forge.requests.open, forge.requests.tipOf(RELEASE_BRANCH)]).toEqual([[], '']);
});

test('two jobs at once give one request, and then one release', async () => {
  const { box, forge } = await forgeProject('github');
  const twice = (name: string) =>
    Promise.all([1, 2].map((job) => ciJob(box, `${name}-${job}`)).map((job) => box.foundry(COMMAND, job)));
  for (const { exitCode, output } of await twice('propose')) expect(exitCode, output).toBe(0);
  expect(forge.requests.all).toMatchObject([{ body: expect.stringContaining(forge.requests.tipOf(RELEASE_BRANCH)) }]);

  const merged = forge.requests.merge('merge');
  const results = await twice('publish');
  expect(
    results.map(({ exitCode }) => exitCode),
    results.map(({ output }) => output).join('\n'),
  ).toContain(0);
  expect([taggedCommit(box, 'v1.1.0'), forge.releases.length, forge.requests.open]).toEqual([merged, 1, []]);
});

test('a forge with no entry is used where there is a token, and otherwise the link to open a request is given', async () => {
  const { box, forge } = await forgeProject('gitlab', []);
  box.commit('ci: add', { '.gitlab-ci.yml': '' }).git('push', '--quiet');
  const env = { GITLAB_TOKEN: undefined, CI_JOB_TOKEN: forge.jobToken, CI_API_V4_URL: forge.apiUrl };
  const { output } = await exits(0, box.foundry(COMMAND, { env }));
  expect(output).toMatch(/CI_JOB_TOKEN may not make a merge request.*merge_requests\/new/s);
  expect(forge.calls).toEqual([]);
  await runOnPush(box);
  expect(forge.requests.open).toMatchObject([{ body: expect.stringContaining('speak') }]);
});

test('a refused request fails with what the token needs, and a lost reply makes no second request', async () => {
  const { box, forge } = await forgeProject('github');
  forge.on(/^POST .*pulls/, () => ({ status: 403, body: { message: 'GitHub Actions is not permitted' } }));
  expect((await runOnPush(box, 1)).output).toContain('pull-requests: write');
  forge.on(/^POST .*pulls/, (next) => next().then(() => 'reset'));
  await runOnPush(box);
  expect(forge.requests.all).toHaveLength(1);
});
