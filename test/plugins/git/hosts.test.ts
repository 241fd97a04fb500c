import { expect, test } from 'vitest';
import { findExecutable } from '../../../src/system/find-executable.ts';
import { expectFinished, gate, gitProject, log, logging, openGate, versionFile } from '../../support/stories.ts';
import { exits, sandbox } from '../../support/testing.ts';

const env = { CI: 'true' };

test('a host with no atomic push gets the branch first, and a rejected tag is pushed on resume', async () => {
  const box = await gitProject([versionFile, 'git', logging('upload')]);
  box.remoteGit('config', 'receive.advertiseAtomic', 'false');
  box.write({ '../remote.git/hooks/update': '#!/bin/sh\ncase $1 in refs/tags/*) echo no tags; exit 1; esac\n' });
  expect((await exits(1, box.foundry('release 1.2.0', { env }))).stderr).toContain('origin already has main');
  expect([box.remoteGit('show', 'main:VERSION'), log(box)]).toEqual(['1.2.0', []]);

  box.remove('../remote.git/hooks/update');
  await exits(0, box.foundry('resume', { env }));
  expectFinished(box);
});

test('a host with no atomic push gets no tag where it rejects the branch', async () => {
  const box = await gitProject([versionFile, 'git']);
  box.remoteGit('config', 'receive.advertiseAtomic', 'false');
  box.write({ '../remote.git/hooks/update': '#!/bin/sh\ncase $1 in refs/heads/*) exit 1; esac\n' });
  expect((await exits(1, box.foundry('release 1.2.0'))).stderr).toContain('Nothing was pushed');
  expect(box.remoteGit('tag')).toBe('');
});

test('a host that allows no force-push and no deletion lets one CI release follow another', async () => {
  const box = await gitProject([versionFile, 'git', gate()]);
  const onlyForward = '#!/bin/sh\ncase $2 in *[!0]*) git merge-base --is-ancestor $2 $3; esac\n';
  box.write({ '../remote.git/hooks/update': onlyForward });
  await exits(1, box.foundry('release 1.2.0', { env }));
  openGate(box);
  for (const version of ['1.2.0', '1.3.0']) {
    box.git('clone', '--quiet', `file://${box.remote}`, `../${version}`);
    const { stderr } = await exits(0, box.foundry(`release ${version}`, { cwd: `../${version}`, env }));
    expect(stderr).not.toContain('Warning');
  }
  expect([box.remoteGit('tag'), log(box)]).toEqual(['v1.2.0\nv1.3.0', ['gate', 'gate']]);
});

test.for([
  ['../remote.git/hooks/pre-receive', 'origin refused refs/foundry'],
  ['.git/hooks/pre-push', ''],
] as const)(
  'where %s rejects a push with the journal in it, the release is pushed without',
  async ([hook, warning]) => {
    const box = await gitProject([versionFile, 'git']);
    box.write({ [hook]: '#!/bin/sh\n! grep -q refs/foundry/\n' });
    expect((await exits(0, box.foundry('release 1.2.0', { env }))).stderr).toContain(warning);
    expectFinished(box);
  },
);

test('more tags than GitHub fires events for get a warning', async () => {
  const names = ['a', 'b', 'c', 'd'];
  const box = await sandbox({
    '.foundryrc': { releaseCommands: ['git', { type: 'npm', workspaces: 'independent', publish: false }] },
    'package.json': { private: true, workspaces: names },
    ...Object.fromEntries(names.map((name) => [`${name}/package.json`, { name, version: '1.0.0' }])),
  });
  const url = 'https://github.example.invalid/team/tool.git';
  box.initGit().git('remote', 'set-url', 'origin', url);
  box.git('config', `url.${box.remote}.insteadOf`, url);
  expect((await exits(0, box.foundry('check minor'))).output).toContain('GitHub fires no event for a push of 4 tags');
});

test('a git that is too old is refused before anything changes', async () => {
  const box = await gitProject([versionFile, 'git']);
  const git = findExecutable('git', '/');
  box.write({
    '../bin/git': `#!/bin/sh\ncase "$*" in *--version) echo git version 2.25.1;; *) exec ${git} "$@"; esac\n`,
  });
  expect((await exits(2, box.foundry('release 1.2.0'))).stderr).toContain('git 2.25.1 is too old: foundry needs 2.30');
});

test("a cherry-pick under way, and reftable's lock file, are refused", async () => {
  const box = await gitProject([versionFile, 'git']);
  box.git('update-ref', 'CHERRY_PICK_HEAD', 'HEAD');
  expect((await exits(2, box.foundry('release 1.2.0'))).stderr).toContain('git cherry-pick --abort');
  box.git('update-ref', '-d', 'CHERRY_PICK_HEAD');
  box.write({ '.git/reftable/tables.list.lock': '' });
  expect((await exits(2, box.foundry('release 1.2.0'))).stderr).toContain('reftable/tables.list.lock');
});
