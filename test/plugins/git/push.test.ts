import { expect, test } from 'vitest';
import type { Sandbox } from '../../support/sandbox.ts';
import { expectFinished, gitProject, log, logging, pushFromElsewhere, versionFile } from '../../support/stories.ts';
import { exits } from '../../support/testing.ts';

/** Someone else pushes just before the release does. Then runs the advised `git pull` with this flag, and resumes. */
async function loseRaceAndPull(box: Sandbox, flag: string): Promise<void> {
  await exits(0, box.foundry('release 1.2.0 --until publish:git'));
  pushFromElsewhere(box);
  const { stderr } = await exits(1, box.foundry('resume'));
  expect(stderr).toContain(`\`git pull ${flag} origin main\``);
  box.git('pull', flag, 'origin', 'main');
  await exits(0, box.foundry('resume'));
  expectFinished(box);
}

test('after someone else pushed first, a rebase and a resume release their commit too', async () => {
  const box = await gitProject([versionFile, 'git']);
  await loseRaceAndPull(box, '--rebase');
  expect(box.remoteGit('show', 'v1.2.0:theirs')).toBe('theirs');
});

test('a rebase after an upload gets the advice that brings the release commit back', async () => {
  const box = await gitProject([versionFile, logging('upload'), 'git']);
  await exits(0, box.foundry('release 1.2.0 --until publish:git'));
  const commit = box.git('rev-parse', 'HEAD');
  pushFromElsewhere(box);
  box.git('pull', '--rebase', 'origin', 'main');
  const { stderr } = await exits(1, box.foundry('resume'));
  await exits(0, box.run('sh', ['-ec', stderr.match(/^ {2}git .*/gm)!.join('\n')]));
  await exits(0, box.foundry('resume'));
  expect([box.remoteGit('rev-parse', 'v1.2.0^{}'), box.remoteGit('show', 'main:theirs')]).toEqual([commit, 'theirs']);
  expect(log(box)).toEqual(['upload']);
});

test('where an upload came before the lost push, a merge is pushed and the tag stays on what was uploaded', async () => {
  const box = await gitProject([versionFile, logging('upload'), 'git']);
  await loseRaceAndPull(box, '--no-rebase');
  expect([box.remoteGit('ls-tree', 'v1.2.0', 'theirs'), box.remoteGit('show', 'main:theirs')]).toEqual(['', 'theirs']);
  expect(log(box)).toEqual(['upload']);
});
