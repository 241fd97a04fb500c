import { expect, test } from 'vitest';
import { gitProject, versionFile } from '../../support/stories.ts';
import { exits } from '../../support/testing.ts';

test('after a resume that starts too late, the advice leaves no edit out', async () => {
  const box = await gitProject(['changelog', versionFile, 'git']);
  await exits(0, box.foundry('release 1.2.0 --until update-files:changelog'));
  const { stderr } = await exits(2, box.foundry('resume publish'));
  await exits(0, box.foundry(stderr.match(/`foundry (resume .*)`/)![1]!));
  expect(box.remoteGit('show', 'v1.2.0:CHANGELOG.md')).toContain('1.2.0');
});
