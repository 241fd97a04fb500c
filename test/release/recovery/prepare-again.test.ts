import { expect, test } from 'vitest';
import type { Sandbox } from '../../support/sandbox.ts';
import {
  expectFinished,
  gate,
  gitProject,
  log,
  logging,
  openGate,
  pushFromElsewhere,
  snapshot,
  versionFile,
} from '../../support/stories.ts';
import { exits } from '../../support/testing.ts';

const verify = { type: 'customCommand', mark: 'test', verify: 'echo verify >> ../log' };
const ENTRIES = [verify, logging('build', 'updateFiles'), 'changelog', versionFile, 'git'];

/** The hook fails until the file `source` says "fixed". */
async function stoppedBy(hook: 'pre-commit' | 'pre-push', entries: unknown[] = ENTRIES): Promise<Sandbox> {
  const box = await gitProject(entries, { source: 'broken\n' });
  box.commit('feat: a feature').write({ [`.git/hooks/${hook}`]: '#!/bin/sh\ngrep -q fixed source\n' });
  await exits(1, box.foundry('release 1.2.0'));
  return box;
}

function expectFixReleased(box: Sandbox): void {
  expect(box.remoteGit('rev-parse', 'main')).toBe(box.remoteGit('rev-parse', 'v1.2.0^{commit}'));
  expect(['source', 'VERSION'].map((file) => box.remoteGit('show', `v1.2.0:${file}`))).toEqual(['fixed', '1.2.0']);
  expect(box.remoteGit('show', 'v1.2.0:CHANGELOG.md').match(/^## /gm)).toHaveLength(1);
  expect(log(box)).toEqual(['verify', 'build', 'verify', 'build']);
  expect(box.git('status', '--porcelain')).toBe('');
}

test.for([
  ['pre-commit', 'source'],
  ['pre-commit', '--all'],
  ['pre-push', 'source'],
] as const)('after a failed %s hook, a fix committed with %s is in the tag and the changelog', async ([hook, what]) => {
  const box = await stoppedBy(hook);
  box.write({ source: 'fixed\n' }).git('commit', '--quiet', '-m', 'fix: the blocker', what);
  const fix = box.git('rev-parse', 'HEAD');
  expect((await exits(0, box.foundry('resume'))).stdout).toContain('the release is prepared again');
  expectFixReleased(box);
  expect(box.remoteGit('show', 'v1.2.0:CHANGELOG.md')).toMatch(/a feature.*the blocker/s);
  expect(box.remoteGit('rev-parse', 'main~')).toBe(fix);
});

test.for(['true', 'git commit -qa --amend --no-edit'])(
  'a fix that is not a commit of its own goes into the one release commit: %s',
  async (line) => {
    const box = await stoppedBy('pre-push');
    await exits(0, box.write({ source: 'fixed\n' }).run('sh', ['-c', line]));
    expect((await exits(0, box.foundry('resume'))).stderr).toContain(
      'These uncommitted edits go into the release: source',
    );
    expectFixReleased(box);
    expectFinished(box);
  },
);

test('edits that were stashed are made again', async () => {
  const box = await gitProject([versionFile, gate('gate', 'updateFiles'), 'git']);
  await exits(1, box.foundry('release 1.2.0'));
  box.git('stash', '--quiet');
  openGate(box);
  await exits(0, box.foundry('resume commit --skip gate'));
  expectFinished(box);
});

test('with nothing changed, no finished step is repeated', async () => {
  const box = await stoppedBy('pre-push');
  box.remove('.git/hooks/pre-push');
  await exits(0, box.foundry('resume'));
  expect(log(box)).toEqual(['verify', 'build']);
});

test('a changelog that was polished at a pause keeps its words', async () => {
  const box = (await gitProject(['changelog', versionFile, 'git'])).commit('feat: a feature');
  await exits(0, box.foundry('release 1.2.0 --until commit'));
  const polished = box.read('CHANGELOG.md').replace('a feature', 'a fine feature');
  await exits(0, box.write({ 'CHANGELOG.md': polished }).foundry('resume'));
  expect(box.remoteGit('show', 'v1.2.0:CHANGELOG.md')).toBe(polished.trim());
});

test('a dry run says that it would prepare again, and takes nothing back', async () => {
  const box = (await stoppedBy('pre-push')).commit('fix: the blocker', { source: 'fixed\n' });
  const before = snapshot(box);
  expect((await exits(0, box.foundry('resume --dry-run'))).stdout).toMatch(/prepared again.*Running step: echo build/s);
  expect(snapshot(box)).toEqual(before);
});

test('where a check fails the second time, the tree can be pulled into, and an abort leaves it clean', async () => {
  const box = (await stoppedBy('pre-push')).commit('fix: the blocker', { source: 'fixed\n' });
  pushFromElsewhere(box);
  expect((await exits(2, box.foundry('resume'))).stderr).toContain('behind origin/main');
  box.git('pull', '--quiet', '--rebase');
  await exits(0, box.foundry('resume --until publish'));
  await exits(0, box.foundry('abort --yes'));
  expect([box.git('status', '--porcelain'), box.git('tag'), box.git('log', '-1', '--format=%s')]).toEqual([
    '',
    '',
    'fix: the blocker',
  ]);
});

test.for(['1.2.0', '2.0.0'])("after a colleague's release of %s, the version no longer fits", async (version) => {
  const box = await gitProject([gate('gate', 'updateFiles'), versionFile, 'git']);
  await exits(1, box.foundry('release 1.2.0'));
  openGate(box);
  box.git('clone', '--quiet', box.remote, '../colleague');
  await exits(0, box.foundry(`release ${version}`, { cwd: '../colleague' }));
  box.git('pull', '--quiet');
  const before = snapshot(box);
  expect((await exits(2, box.foundry('resume --force'))).stderr).toMatch(/no longer fits.*foundry abort/s);
  expect(snapshot(box)).toEqual(before);
});

test('after a failed publish line, only --force says that nothing went out', async () => {
  const box = await gitProject([versionFile, gate(), 'git']);
  await exits(1, box.foundry('release 1.2.0'));
  openGate(box.commit('fix: the blocker', { source: 'fixed\n' }));
  expect((await exits(2, box.foundry('resume'))).stderr).toContain('may have made something public');
  await exits(0, box.foundry('resume --force'));
  expect(box.remoteGit('show', 'v1.2.0:source')).toBe('fixed');
});
