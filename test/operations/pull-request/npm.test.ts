import { expect, test } from 'vitest';
import { emptyProject } from '../../plugins/npm/project.ts';
import { commitOnRemote, mergeOnRemote } from '../../support/forges/merge.ts';
import { exits } from '../../support/testing.ts';
import { COMMAND, ciJob, runOnPush } from './project.ts';

test('only the packages of the request are uploaded, from the merged commit, and not before', async () => {
  const { box, registry, name } = await emptyProject({ workspaces: 'shared' });
  const [changed, unchanged] = [`${name}-changed`, `${name}-unchanged`];
  box.write({
    'package.json': { private: true, workspaces: ['packages/*'] },
    'packages/changed/package.json': { name: changed, version: '0.9.0' },
    'packages/unchanged/package.json': { name: unchanged, version: '0.9.0' },
  });
  await exits(0, box.initGit().foundry('release 1.0.0'));
  const versionsOf = async (one: string) => (await registry.packument(one)).versions;

  commitOnRemote(box, 'main', 'feat: think', { 'packages/changed/index.js': '' });
  await runOnPush(box);
  expect(Object.keys(await versionsOf(changed))).toEqual(['1.0.0']);

  const merged = mergeOnRemote(box, 'merge');
  commitOnRemote(box, 'main', 'fix: later', { 'packages/unchanged/index.js': '' });
  await exits(0, box.foundry(COMMAND, ciJob(box, 'job')));
  expect((await versionsOf(changed))['1.1.0'].gitHead).toBe(merged);
  expect(Object.keys(await versionsOf(unchanged))).toEqual(['1.0.0']);
});

test('with no config, both runs say that a package which was never on the registry is not uploaded', async () => {
  const { box, registry, name } = await emptyProject();
  box.remove('.foundryrc');
  box
    .write({ 'package.json': { name, version: '1.0.0' } })
    .initGit()
    .git('tag', 'v1.0.0');
  box.commit('fix: it').git('push', '--quiet', '--tags', 'origin', 'main');
  expect((await runOnPush(box, 0, ' --yes')).output).toContain('"npm" uploads nothing');
  mergeOnRemote(box, 'merge');
  expect((await runOnPush(box, 0, ' --yes')).output).toContain('"npm" uploads nothing');
  expect([box.remoteGit('tag'), registry.uploads]).toEqual(['v1.0.0\nv1.0.1', []]);
});

test("a squash that keeps only its title is published, though a sibling's fix has landed since", async () => {
  const { box } = await emptyProject({ workspaces: 'independent', publish: false });
  box
    .write({
      'package.json': { private: true, workspaces: ['packages/*'] },
      'packages/a/package.json': { name: 'a', version: '1.0.0' },
      'packages/b/package.json': { name: 'b', version: '1.0.0' },
    })
    .initGit();
  for (const tag of ['a@1.0.0', 'b@1.0.0']) box.git('tag', tag);
  box.commit('feat: one', { 'packages/a/index.js': '' }).git('push', '--quiet', '--tags', 'origin', 'main');
  await runOnPush(box);
  const merged = mergeOnRemote(box, 'squash', { message: 'Release a@1.1.0 (#1)' });
  commitOnRemote(box, 'main', 'fix: later', { 'packages/b/index.js': '' });
  await runOnPush(box);
  expect(box.remoteGit('tag', '--points-at', merged)).toBe('a@1.1.0');
  expect(box.remoteGit('log', '-1', '--format=%s', 'foundry/release/main')).toBe('Release b@1.0.1');
});
