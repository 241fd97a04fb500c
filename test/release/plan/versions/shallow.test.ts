import { expect, test } from 'vitest';
import type { Sandbox } from '../../../support/sandbox.ts';
import { exits, sandbox } from '../../../support/testing.ts';
import { printed } from './project.ts';

const cwd = '../clone';

/** Its only record of 1.4.0 is a tag, two commits back. */
async function cloned(releaseCommands: string[], ...options: string[]): Promise<Sandbox> {
  const box = (await sandbox({ '.foundryrc': { releaseCommands } })).initGit().commit('feat!: released long ago');
  box.git('tag', '1.4.0');
  box.commit('feat: add it').commit('fix: fix it').git('push', '--quiet', '--tags', 'origin', 'main');
  box.git('clone', '--quiet', ...options, `file://${box.remote}`, cwd);
  return box;
}

test('a preview in a shallow clone stops, and a release fetches the history', async () => {
  const box = await cloned(['changelog', 'git'], '--depth=1', '--no-tags');
  for (const preview of ['next', 'notes', 'release minor --dry-run']) {
    expect((await exits(2, box.foundry(preview, { cwd }))).output).toContain('git fetch --unshallow --tags');
  }
  expect(box.exists(`${cwd}/.git/shallow`)).toBe(true);

  await exits(0, box.foundry('release auto', { cwd }));
  expect(box.remoteGit('tag')).toBe('1.4.0\n1.5.0');
  expect(box.read(`${cwd}/CHANGELOG.md`).match(/^- \w+ it|long ago/gm)).toEqual(['- add it', '- fix it']);
});

test('a shallow clone that reaches the last release is enough', async () => {
  expect(await printed(await cloned(['git'], '--depth=3'), 'next', cwd)).toBe('1.5.0');
});

test("an exact version needs no history, and takes the style of the remote's tags", async () => {
  const box = await cloned(['git'], '--depth=1', '--no-tags');
  await exits(0, box.foundry('release 1.4.1', { cwd }));
  expect(box.remoteGit('tag')).toBe('1.4.0\n1.4.1');
  expect(box.exists(`${cwd}/.git/shallow`)).toBe(true);
});

test('a whole clone without tags is not taken for a first release', async () => {
  const box = await cloned(['git'], '--no-tags');
  expect((await exits(2, box.foundry('next', { cwd }))).stderr).toContain('git fetch --tags');
  await exits(0, box.foundry('release patch', { cwd }));
  expect(box.remoteGit('tag')).toBe('1.4.0\n1.4.1');
});

test('where the fetch fails, the release stops before any change', async () => {
  const box = await cloned(['git'], '--depth=1');
  box.remove(box.remote);
  expect((await exits(2, box.foundry('release auto', { cwd }))).stderr).toContain('This clone is shallow');
  expect(box.git('-C', cwd, 'tag')).toBe('');
});

test('a floating tag that has moved on the remote does not stop the fetch', async () => {
  const box = await cloned(['git'], '--depth=1', '--no-tags');
  box.git('-C', cwd, 'tag', 'v1');
  box.git('push', '--quiet', 'origin', 'HEAD^:refs/tags/v1');
  await exits(0, box.foundry('release auto', { cwd }));
  expect(box.remoteGit('tag')).toBe('1.4.0\n1.5.0\nv1');
});
