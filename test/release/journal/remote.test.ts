import { expect, test } from 'vitest';
import type { Sandbox } from '../../support/sandbox.ts';
import {
  expectFinished,
  gate,
  gitProject,
  log,
  logging,
  openGate,
  statusOf,
  versionFile,
} from '../../support/stories.ts';
import { exits, until } from '../../support/testing.ts';

const env = { CI: 'true' };

/** A fresh checkout of one commit, detached and shallow, as CI makes it. */
function runner(box: Sandbox, name: string, commit: string): { cwd: string; env: typeof env } {
  const cwd = `../${name}`;
  box.git('init', '--quiet', '--template=', cwd);
  box.git('-C', cwd, 'remote', 'add', 'origin', `file://${box.remote}`);
  box.git('-C', cwd, 'fetch', '--quiet', '--depth=1', '--no-tags', 'origin', commit);
  box.git('-C', cwd, 'switch', '--quiet', '--detach', commit);
  return { cwd, env };
}

test.for([
  { when: 'before the push', order: [gate(), 'git'] },
  { when: 'after the push', order: ['git', gate()] },
])('a job that failed $when is finished by the same command on a new runner', async ({ order }) => {
  const build = { type: 'customCommand', mark: 'build', updateFiles: 'echo built > ignored; echo $$ > stamp' };
  const upload = { type: 'customCommand', mark: 'upload', publish: 'cat ignored stamp >> ../log' };
  const box = await gitProject([build, versionFile, logging('first'), ...order, upload], {
    '.gitignore': 'ignored\n',
    stamp: '',
  });
  const start = box.git('rev-parse', 'HEAD');
  await exits(1, box.foundry('release minor', { env }));
  const released = box.git('rev-parse', 'HEAD');
  expect(box.remoteGit('rev-parse', 'refs/foundry/branches/root/main^')).toBe(released);

  openGate(box);
  const second = runner(box, 'second', start);
  expect(await statusOf(box, second.cwd)).toMatchObject({ state: 'failed', version: '1.1.0' });
  await exits(2, box.foundry('release major', second));
  await exits(0, box.foundry('release minor', second));

  expectFinished(box, { cwd: second.cwd, version: '1.1.0' });
  expect(box.remoteGit('rev-parse', 'main')).toBe(released);
  expect(log(box)).toEqual(['first', 'gate', 'built', box.read('stamp').trim()]);
  expect((await statusOf(box)).state).toBe('none');
  expect((await exits(2, box.foundry('resume'))).stderr).toContain('from another clone');
});

test('any clone can abort it', async () => {
  const box = await gitProject([versionFile, gate(), 'git']);
  await exits(1, box.foundry('release 1.2.0', { env }));
  box.git('clone', '--quiet', box.remote, '../laptop');
  await exits(0, box.foundry('abort -y', { cwd: '../laptop' }));
  expect([
    box.remoteGit('for-each-ref', '--format=%(refname)'),
    box.git('-C', '../laptop', 'status', '--porcelain'),
  ]).toEqual(['refs/heads/main', '']);
});

test('when two runners meet, one stops', async () => {
  const waits = {
    type: 'customCommand',
    mark: 'waits',
    publish: 'test -f ../began || { touch ../began; until test -f ../open; do sleep 0.05; done; }',
  };
  const box = await gitProject([versionFile, 'git', waits, logging('upload')]);
  const second = runner(box, 'second', box.git('rev-parse', 'HEAD'));
  const first = box.startFoundry('release 1.2.0', { env });
  await until(() => box.exists('../began'));
  await exits(0, box.foundry('release 1.2.0', second));
  openGate(box);

  expect((await exits(1, first.result)).stderr).toContain('another runner');
  expect(log(box)).toEqual(['upload']);
  expectFinished(box);
});

test('a remote that refuses the ref gets a warning and local state', async () => {
  const box = await gitProject([versionFile, 'git', gate()]);
  box.write({ '../remote.git/hooks/update': '#!/bin/sh\ncase $1 in refs/foundry/*) exit 1; esac\n' });
  const { stderr } = await exits(1, box.foundry('release 1.2.0', { env }));
  expect(stderr.match(/Warning: origin refused refs\/foundry/g)).toHaveLength(1);
  openGate(box);
  await exits(0, box.foundry('resume', { env }));
  expectFinished(box);
});

test('with no journal anywhere but the tag pushed, --from publish fills in what is missing', async () => {
  const box = await gitProject([versionFile, 'git', gate()]);
  await exits(1, box.foundry('release 1.2.0'));
  expect(box.remoteGit('for-each-ref', 'refs/foundry')).toBe('');
  box.remove('.git/foundry');
  openGate(box);
  expect((await exits(2, box.foundry('release 1.2.0'))).stderr).toContain('foundry release 1.2.0 --from publish');

  box.commit('Later work', { later: '' });
  expect((await exits(2, box.foundry('release 1.2.0 --from publish'))).stderr).toContain(
    'differ from the release commit',
  );
  box.git('switch', '--quiet', '--detach', 'v1.2.0');
  await exits(0, box.foundry('release 1.2.0 --from publish'));
  expect(log(box)).toEqual(['gate']);
  expectFinished(box);
});
