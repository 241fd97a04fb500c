import { expect, test } from 'vitest';
import type { Sandbox } from '../../support/sandbox.ts';
import { gate, gitProject, log, logging, openGate, snapshot, versionFile } from '../../support/stories.ts';
import { exits } from '../../support/testing.ts';

async function stoppedAtCommit(entries: unknown[] = [versionFile, 'git', logging('upload')]): Promise<Sandbox> {
  const box = await gitProject(entries, { source: 'one\n' });
  await exits(1, box.write({ '.git/hooks/commit-msg': '#!/bin/sh\ngrep -q ^chore "$1"\n' }).foundry('release 1.2.0'));
  return box;
}

test.for(['resume -m chore:{version}', 'release 1.2.0 -m chore:{version}', 'resume'])(
  'until the commit exists, a new message is taken: %s',
  async (command) => {
    const box = await stoppedAtCommit();
    if (command === 'resume')
      box.write({ '.foundryrc': { ...JSON.parse(box.read('.foundryrc')), message: 'chore:{version}' } });
    await exits(0, box.foundry(command));
    expect(box.remoteGit('log', '-1', '--format=%s', 'v1.2.0')).toBe('chore:1.2.0');
  },
);

test('once the commit exists, another message is refused', async () => {
  const box = await gitProject([versionFile, 'git']);
  await exits(0, box.foundry('release 1.2.0 --until publish'));
  expect((await exits(2, box.foundry('resume -m other'))).stderr).toContain('its message cannot change');
});

test('a message that holds the value of a secret is neither stored nor garbled', async () => {
  const box = await gitProject([versionFile, 'git']);
  const env = { DB_PASSWORD: 'postgresql' };
  await exits(0, box.foundry('release 1.2.0 -m postgresql:{version} --until commit', { env }));
  expect(box.read('.git/foundry/root/journal.jsonl')).not.toContain('postgresql');
  expect((await exits(2, box.foundry('resume', { env }))).stderr).toContain('Give it again');
  await exits(0, box.foundry('resume -m postgresql:{version}', { env }));
  expect(box.remoteGit('log', '-1', '--format=%s', 'main')).toBe('postgresql:1.2.0');
});

test.for(['true', 'git tag v1.2.0', 'git tag v1.2.0 && git push -q origin main v1.2.0'])(
  'a commit made by hand is adopted, then: %s',
  async (line) => {
    const box = await stoppedAtCommit();
    await exits(0, box.run('sh', ['-c', `git commit -qnam 'By hand' && ${line}`]));
    const commit = box.git('rev-parse', 'HEAD');
    await exits(0, box.foundry('resume'));
    expect(box.remoteGit('rev-parse', 'main', 'v1.2.0^{commit}')).toBe(`${commit}\n${commit}`);
    expect(log(box)).toEqual(['upload']);
  },
);

test("a commit of the user's with the release's message and without its edits is theirs", async () => {
  const box = await stoppedAtCommit();
  box.write({ source: 'two\n' }).git('commit', '--quiet', '--no-verify', '-m', 'Release 1.2.0', 'source');
  const theirs = box.git('rev-parse', 'HEAD');
  await exits(0, box.foundry('abort --yes'));
  expect([box.git('rev-parse', 'HEAD'), box.read('VERSION')]).toEqual([theirs, '1.0.0\n']);
});

test.for(['--from publish', '--from commit', '--skip update-files:files', '--skip commit'])(
  '%s lets no other version through',
  async (flags) => {
    const box = await gitProject([versionFile, 'git', logging('upload')]);
    const { exitCode, stderr } = await box.foundry(`release 1.2.0 ${flags}`);
    expect([exitCode === 0, box.remoteGit('tag'), log(box)]).toEqual([false, '', []]);
    expect(stderr).toMatch(/the version 1.2.0/);
  },
);

test('a resume past a failed commit is refused', async () => {
  const box = await stoppedAtCommit();
  const before = snapshot(box);
  expect((await exits(2, box.foundry('resume publish --force'))).stderr).toContain('foundry resume commit');
  expect(snapshot(box)).toEqual(before);
});

test('finished steps are recognised after one of them is given a mark', async () => {
  const line = (word: string) => ({ type: 'customCommand', publish: `echo ${word} >> ../log` });
  const box = await gitProject(['git', line('one'), line('two'), gate()]);
  await exits(1, box.foundry('release 1.2.0'));
  openGate(
    box.write({ '.foundryrc': { releaseCommands: ['git', { ...line('one'), mark: 'mail' }, line('two'), gate()] } }),
  );
  await exits(0, box.foundry('resume'));
  expect(log(box)).toEqual(['one', 'two', 'gate']);
});
