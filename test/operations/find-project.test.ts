import { expect, test } from 'vitest';
import { expectFinished, gitProject, snapshot, versionFile } from '../support/stories.ts';
import { exits } from '../support/testing.ts';

test('in a plain subfolder, commands act on the project above', async () => {
  const box = await gitProject([versionFile, 'git'], { 'src/deep/package.json': { type: 'commonjs' } });
  await exits(0, box.foundry('release 1.2.0 --until publish', { cwd: 'src/deep' }));
  await exits(0, box.foundry('resume', { cwd: 'src' }));
  expectFinished(box);
});

test('a member of a configured workspace is sent to its root, and a package beside it is a project of its own', async () => {
  const box = await gitProject(['git', { type: 'npm', workspaces: 'independent', publish: false }], {
    'package.json': { private: true, workspaces: ['packages/*'] },
    'packages/one/package.json': { name: 'one', version: '1.0.0' },
    'tool/package.json': { name: 'tool', version: '3.0.0', private: true },
  });
  const before = snapshot(box);
  const { stderr } = await exits(2, box.foundry('release patch --yes', { cwd: 'packages/one' }));
  expect(stderr).toContain('foundry -C ../.. release --package one');
  expect(snapshot(box)).toEqual(before);
  expect((await exits(0, box.foundry('next patch', { cwd: 'tool' }))).stdout).toBe('3.0.1\n');
});

test('two git entries are refused', async () => {
  const box = await gitProject(['git', { type: 'git', mark: 'mirror', remote: 'backup' }]);
  expect((await exits(2, box.foundry('release 1.2.0'))).stderr).toContain('two entries that commit and tag');
});
