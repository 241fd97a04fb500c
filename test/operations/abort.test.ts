import { expect, test } from 'vitest';
import { runCrashing } from '../support/crash.ts';
import {
  expectFinished,
  gate,
  gitProject,
  logging,
  openGate,
  snapshot,
  statusOf,
  versionFile,
} from '../support/stories.ts';
import { onTerminal } from '../support/terminal.ts';
import { exits, sandbox } from '../support/testing.ts';

const build = { type: 'customCommand', mark: 'build', updateFiles: 'echo built >> bundle' };

test("abort removes the unpushed commit, tag and edits, and keeps the user's own", async () => {
  const box = await gitProject([build, versionFile, 'changelog', gate(), 'git'], { bundle: 'old\n', source: 'old\n' });
  const start = box.git('rev-parse', 'HEAD');
  await exits(1, box.foundry('release 1.2.0'));
  box.write({ VERSION: '1.2.0\n# my note\n', source: 'my edit\n', 'my-file': '' });

  const before = snapshot(box);
  const asked = await exits(3, box.foundry('abort'));
  expect(asked.output).toMatch(
    /undoes: the tag v1.2.0; the commit \w+.*the edits to bundle.*stays public: whatever publish:gate got out.*foundry abort --yes/s,
  );
  expect(snapshot(box)).toEqual(before);
  const { stdout } = await exits(0, box.foundry('abort --yes'));

  expect(stdout).toMatch(/undone +commit:git/);
  expect([box.git('rev-parse', 'HEAD'), box.git('tag')]).toEqual([start, '']);
  expect([box.read('VERSION'), box.read('source'), box.read('bundle')]).toEqual([
    '1.0.0\n# my note\n',
    'my edit\n',
    'old\n',
  ]);
  expect(box.git('status', '--porcelain').split(/\s*\n\s*/)).toEqual(['M VERSION', 'M source', '?? my-file']);
  expect(box.read(`${stdout.match(/Copies of the reverted files are in (.*)/)![1]}/bundle`)).toBe('old\nbuilt\n');
  expect((await statusOf(box)).state).toBe('none');
  await exits(2, box.foundry('abort --yes'));
});

test('what is public stays, and is listed', async (context) => {
  const box = await gitProject([versionFile, 'git', logging('upload'), gate()]);
  await exits(1, box.foundry('release 1.2.0'));
  const terminal = onTerminal(context, box, 'foundry abort');
  await terminal.shows('Give up the release of 1.2.0');
  terminal.press('y');
  expect(await terminal.exitCode()).toBe(0);
  for (const mark of ['update-files:files', 'commit:git', 'publish:git', 'publish:upload'])
    expect(terminal.screen()).toMatch(new RegExp(`stays +${mark}`));
  expectFinished(box);
  expect(box.git('describe')).toBe('v1.2.0');
});

test("a commit of the user's on top of the release commit is never lost", async () => {
  const box = await gitProject([versionFile, gate(), 'git']);
  await exits(1, box.foundry('release 1.2.0'));
  const mine = box.commit('Mine', { mine: '' }).git('rev-parse', 'HEAD');
  expect((await exits(0, box.foundry('abort -y'))).stdout).toContain('git revert');
  expect([box.git('rev-parse', 'HEAD'), box.git('tag'), box.git('status', '--porcelain')]).toEqual([mine, '', '']);
});

test('abort refuses anywhere but on the release branch', async () => {
  const box = await gitProject([versionFile, gate(), 'git']);
  await exits(1, box.foundry('release 1.2.0'));
  for (const elsewhere of [['--create', 'other'], ['--detach']]) {
    box.git('switch', '--quiet', ...elsewhere);
    const before = snapshot(box);
    expect((await exits(2, box.foundry('abort --yes'))).stderr).toContain('git switch main');
    expect(snapshot(box)).toEqual(before);
  }
});

test('outside git, abort reverses the edits', async () => {
  const box = await sandbox({ '.foundryrc': { releaseCommands: [versionFile, gate()] }, VERSION: '1.0.0\r\n' });
  await exits(1, box.foundry('release 1.2.0'));
  await exits(0, box.foundry('abort -y'));
  expect(box.read('VERSION')).toBe('1.0.0\r\n');
});

test('an abort that is killed at each of its writes and effects in turn still undoes everything', async () => {
  const box = await gitProject([build, versionFile, 'changelog', gate(), 'git'], { bundle: 'old\n' });
  const before = snapshot(box);
  await exits(1, box.foundry('release 1.2.0'));
  let kills = 0;
  // Each run gets one write or effect further than the last where it needs to, and never further than that.
  for (let place = 1; !box.read('.git/foundry/root/journal.jsonl').includes('"ended"'); kills++) {
    const state = () => JSON.stringify([snapshot(box), box.read('.git/foundry/root/journal.jsonl')]);
    const was = state();
    expect((await runCrashing(box, 'abort -y', place)).signal).toBe('SIGKILL');
    place = state() === was ? place + 1 : 1;
    if (kills === 0) expect((await exits(2, box.foundry('resume'))).stderr).toContain('being aborted');
  }
  expect(kills).toBeGreaterThan(8);
  expect(snapshot(box)).toEqual(before);
  openGate(box);
  await exits(0, box.foundry('release 1.2.0'));
  expectFinished(box);
});
