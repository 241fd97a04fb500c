import { expect, test } from 'vitest';
import { commitOnRemote, mergeOnRemote } from '../../support/forges/merge.ts';
import { startForge } from '../../support/forges/project.ts';
import { exits, sandbox } from '../../support/testing.ts';
import { COMMAND, forgeProject, onBranch, runOnPush, taggedCommit } from './project.ts';

test.each([
  ['fixed', ['v1.0.0'], ['v1.1.0'], '1.1.0'],
  ['shared', ['v1.0.0'], ['v1.1.0'], '1.0.0'],
  ['independent', ['core@1.0.0', 'cli@1.0.0'], ['core@1.1.0'], '1.0.0'],
])(
  'a %s workspace releases what its change files declared when the request was made',
  async (workspaces, oldTags, tags, cli) => {
    const releaseCommands = ['changesets', { type: 'npm', workspaces, publish: false }, 'git', 'github'];
    const box = await sandbox({
      '.foundryrc': { releaseCommands },
      'package.json': { private: true, workspaces: ['packages/*'] },
      'packages/core/package.json': { name: 'core', version: '1.0.0' },
      'packages/cli/package.json': { name: 'cli', version: '1.0.0' },
    });
    const forge = await startForge('github', box.initGit());
    for (const tag of oldTags) box.git('tag', tag);
    box.commit('Think', { '.changeset/think.md': '---\ncore: minor\n---\n\nIt thinks now\n' });
    box.git('push', '--quiet', '--tags', 'origin', 'main');
    await runOnPush(box);
    expect(forge.requests.open[0]?.body).toContain('It thinks now');

    commitOnRemote(box, 'main', 'Listen', { '.changeset/listen.md': '---\ncli: patch\n---\n\nIt listens\n' });
    const merged = forge.requests.merge('squash');
    await runOnPush(box);
    expect(box.remoteGit('tag', '--points-at', merged).split('\n')).toEqual(tags);
    expect(JSON.parse(onBranch(box, 'packages/cli/package.json', merged)).version).toBe(cli);
    expect(forge.releases).toMatchObject([{ notes: expect.stringContaining('It thinks now') }]);
    expect(forge.releases[0]?.notes).not.toContain('It listens');
    expect(forge.requests.open).toMatchObject([{ body: expect.stringContaining('It listens') }]);
  },
);

test('a maintenance branch has a request of its own, and its release does not become the latest', async () => {
  const { box, forge } = await forgeProject('github');
  forge.latest = forge.seed('v1.0.5').tag;
  await runOnPush(box);
  box.git('switch', '--quiet', '--create', '1.0.x', 'v1.0.0');
  box.commit('fix: old').git('push', '--quiet', '--set-upstream', 'origin', '1.0.x');
  await runOnPush(box);
  const merged = forge.requests.merge('merge', { base: '1.0.x' });
  await runOnPush(box);
  expect([taggedCommit(box, 'v1.0.1'), forge.latest]).toEqual([merged, 'v1.0.5']);
  expect(forge.requests.open).toMatchObject([{ base: 'main', title: 'Release 1.1.0' }]);
});

test('a project in a folder, whose version is only in its tags, gets a branch of its own', async () => {
  const config = { message: 'Release {version} [skip ci]', releaseCommands: [{ type: 'git', tag: 'tool/v{version}' }] };
  const box = (await sandbox({ 'tool/.foundryrc': config })).initGit();
  box.git('tag', 'tool/v1.0.0');
  box.commit('fix: it', { 'tool/main.go': '' }).git('push', '--quiet', '--tags', 'origin', 'main');
  await exits(0, box.foundry(COMMAND, { cwd: 'tool' }));
  const head = 'foundry/release/main--tool';
  expect(box.remoteGit('log', '-1', '--format=%s', head)).toBe('Release 1.0.1');
  const merged = mergeOnRemote(box, 'merge', { head });
  box.git('pull', '--quiet');
  await exits(0, box.foundry(COMMAND, { cwd: 'tool' }));
  expect(taggedCommit(box, 'tool/v1.0.1')).toBe(merged);
});
