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
