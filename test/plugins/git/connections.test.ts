import { expect, test } from 'vitest';
import { watchConnections } from '../../git/connections.ts';
import { GitHubServer } from '../../support/forges/github.ts';
import { sharedRegistry, uniqueName } from '../../support/registry.ts';
import { startProxy } from '../../support/registry-proxy.ts';
import { expectFinished, gitProject, logging, versionFile } from '../../support/stories.ts';
import { exits, sandbox, until } from '../../support/testing.ts';

const CI = { env: { CI: 'true' } };
const [ASK, PUSH] = ['upload-pack', 'receive-pack'];

test('a workspace on npm and GitHub takes two connections, and three in CI', async ({ onTestFinished }) => {
  const names = [uniqueName(), uniqueName()];
  const box = await sandbox({
    '.foundryrc': { releaseCommands: ['changelog', 'git', { type: 'npm', workspaces: 'independent' }, 'github'] },
    'package.json': { private: true, workspaces: ['a', 'b'] },
    'a/package.json': { name: names[0], version: '1.0.0' },
    'b/package.json': { name: names[1], version: '1.0.0', dependencies: { [names[0]!]: '^1.0.0' } },
  });
  const registry = await sharedRegistry();
  registry.logIn(box.initGit());
  for (const name of names) box.git('tag', `${name}@1.0.0`);
  const forge = await new GitHubServer(box).start();
  onTestFinished(() => forge.stop());
  const connections = watchConnections(box);

  for (const [options, expected] of [
    [{}, [ASK, PUSH]],
    [CI, [ASK, PUSH, PUSH]],
  ] as const) {
    box.commit('feat: more', { 'a/index.js': `${expected}`, 'b/index.js': `${expected}` });
    await exits(0, box.foundry('release auto', options));
    expect(connections.take()).toEqual(expected);
  }
  for (const name of names) expect(await registry.versions(name)).toEqual(['1.1.0', '1.2.0']);
  expect([forge.releases.length, box.remoteGit('for-each-ref', 'refs/foundry')]).toEqual([4, '']);
});

test('an upload before the push has the journal on the remote first, and the push removes it', async () => {
  const name = uniqueName();
  const box = await gitProject([versionFile, 'npm', 'git'], { 'package.json': { name, version: '1.0.0' } });
  (await sharedRegistry()).logIn(box);
  const connections = watchConnections(box);
  await exits(0, box.foundry('release 1.2.0', CI));
  expect(connections.take()).toEqual([ASK, PUSH, PUSH]);
  expectFinished(box);
});

test('a new runner knows the upload of a killed one as its own, while the registry hides it', async ({
  onTestFinished,
}) => {
  const name = uniqueName();
  const box = await gitProject([versionFile, 'git', 'npm'], { 'package.json': { name, version: '1.0.0' } });
  const registry = await startProxy(await sharedRegistry());
  onTestFinished(() => registry.stop());
  registry.logIn(box);
  box.git('clone', '--quiet', box.remote, '../second');
  registry.hideNewVersions().onUpload((_request, next) => next().then(() => new Promise(() => {})), { times: 1 });
  const first = box.startFoundry('release 1.2.0', CI);
  await until(() => registry.stored.length > 0);
  process.kill(-first.child.pid!, 'SIGKILL');

  await exits(0, box.foundry('release 1.2.0', { cwd: '../second', env: { ...CI.env, FOUNDRY_NETWORK_TIMEOUT: '5' } }));
  expect(await registry.versions(name)).toEqual(['1.2.0']);
  expectFinished(box, { cwd: '../second' });
});

test('after a shell step the remote is asked again, so a tag that it deleted is noticed', async () => {
  const deleteTag = logging('delete', 'publish', { publish: 'git push --quiet origin :v1.2.0' });
  const box = await gitProject([versionFile, 'git', deleteTag]);
  expect((await exits(1, box.foundry('release 1.2.0'))).stderr).toContain('publish:git');
});
