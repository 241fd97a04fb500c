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

async function stoppedAfterPush(): Promise<Sandbox> {
  const box = await gitProject([versionFile, 'git', gate()], { source: 'released\n' });
  await exits(1, box.foundry('release 1.2.0'));
  openGate(box);
  return box;
}

test('every drift is shown as was and is, and the advised commands put it back', async () => {
  const box = await stoppedAfterPush();
  const released = box.git('rev-parse', '--short=7', 'HEAD');
  box.commit('More', { more: '' }).write({ source: 'edited\n' }).git('tag', '--force', 'v1.2.0');
  box.git('clone', '--quiet', '--bare', box.remote, '../fork.git');
  box.git('remote', 'set-url', 'origin', '../fork.git');
  const now = box.git('rev-parse', '--short=7', 'HEAD');
  const before = snapshot(box);

  const { stderr } = await exits(2, box.foundry('resume'));
  expect(stderr.replace(/ +/g, ' ')).toContain(
    [
      ' tracked files was clean, is edited: source',
      `HEAD was ${released}, is ${now}`,
      `tag v1.2.0 was on ${released}, is on ${now}`,
      `remote was ${box.remote}, is ../fork.git`,
    ].join('\n '),
  );
  expect(snapshot(box)).toEqual(before);

  await exits(0, box.run('sh', ['-ec', stderr.match(/^ {2}git .*/gm)!.join('\n')]));
  await exits(0, box.foundry('resume'));
  expectFinished(box);
  expect(box.git('describe')).toBe('v1.2.0');
});

test('a tag that moved on the remote stops the upload, even with --force', async () => {
  const box = await stoppedAfterPush();
  box.remoteGit('tag', '--force', 'v1.2.0', 'main~');
  expect((await exits(2, box.foundry('resume'))).stderr).toContain('tag v1.2.0 on origin');
  expect((await exits(1, box.foundry('resume --force'))).stderr).toContain('conflict');
  expect(log(box)).toEqual([]);
});

test('an edited config is no drift, and an edited tree goes out only with --force', async () => {
  const box = await stoppedAfterPush();
  const dirties = { type: 'customCommand', mark: 'gate', publish: 'echo edited > source' };
  box.write({ '.foundryrc': { releaseCommands: [versionFile, 'git', dirties, logging('upload')] } });
  expect((await exits(1, box.foundry('resume'))).stderr).toMatch(
    /failed +publish:upload .*differ from the release commit \w+: source/,
  );
  await exits(2, box.foundry('resume'));
  expect(log(box)).toEqual([]);
  await exits(0, box.foundry('resume --force'));
  expect(log(box)).toEqual(['upload']);
});

test.for([
  'git pull --rebase && foundry resume',
  'git pull --no-rebase && foundry resume',
  'git pull --rebase && foundry resume --force',
  'foundry abort --yes && git pull && foundry release 1.2.0',
])('a push that lost a race goes on with: %s', async (line) => {
  const box = await gitProject([versionFile, 'git', logging('upload')]);
  await exits(0, box.foundry('release 1.2.0 --until publish'));
  pushFromElsewhere(box);
  const { stderr } = await exits(1, box.foundry('resume'));
  expect(stderr).toContain('someone else pushed first');
  expect([box.remoteGit('tag'), log(box)]).toEqual(['', []]);

  await exits(0, box.run('sh', ['-c', line]));
  expect(box.remoteGit('rev-parse', 'main')).toBe(box.remoteGit('rev-parse', 'v1.2.0^{commit}'));
  expect(box.remoteGit('show', 'v1.2.0:VERSION', 'v1.2.0:theirs')).toBe('1.2.0\ntheirs');
  expect(log(box)).toEqual(['upload']);
});

test('a release does not report success where a later step removed its tag from the remote', async () => {
  const box = await gitProject([versionFile, 'git', { type: 'customCommand', publish: 'git push origin :v1.2.0' }]);
  expect((await exits(1, box.foundry('release 1.2.0'))).stderr).toMatch(/failed +publish:git/);
  await exits(0, box.foundry('resume'));
  expectFinished(box);
});
