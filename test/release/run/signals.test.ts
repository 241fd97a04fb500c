import { expect, test } from 'vitest';
import { findProcess } from '../../../src/system/process-table.ts';
import type { Sandbox } from '../../support/sandbox.ts';
import {
  expectFinished,
  gate,
  gitProject,
  journalText,
  log,
  logging,
  openGate,
  statusOf,
  versionFile,
} from '../../support/stories.ts';
import { onTerminal } from '../../support/terminal.ts';
import { exits, until } from '../../support/testing.ts';

const slow = {
  type: 'customCommand',
  mark: 'slow',
  publish: 'test -f ../open || { sleep 300 & echo $! > ../pid.new; mv ../pid.new ../pid; wait; }',
};

async function sleeper(box: Sandbox): Promise<number> {
  await until(() => box.exists('../pid'));
  return Number(box.read('../pid'));
}

test.for([
  ['SIGINT', 130],
  ['SIGTERM', 143],
  ['SIGHUP', 129],
] as const)('%s leaves no child, exits %i, and can be resumed', async ([signal, exitCode]) => {
  const box = await gitProject([logging('first'), slow]);
  const run = box.startFoundry('release 1.2.0');
  const pid = await sleeper(box);
  run.child.kill(signal);
  await exits(exitCode, run.result);

  expect(findProcess(pid)).toBeUndefined();
  expect(await statusOf(box)).toMatchObject({ state: 'interrupted', steps: { 'publish:slow': 'interrupted' } });
  openGate(box);
  expect((await exits(0, box.foundry('resume'))).stderr).toContain(
    'publish:slow was interrupted and cannot tell whether it finished, so it runs again',
  );
  expect(log(box)).toEqual(['first']);
});

test('Ctrl-C on a terminal stops a step that has the terminal', async (context) => {
  const box = await gitProject([slow]);
  const terminal = onTerminal(context, box, 'foundry release 1.2.0');
  const pid = await sleeper(box);
  terminal.press('C-c');
  expect(await terminal.exitCode()).toBe(130);
  expect(findProcess(pid)).toBeUndefined();
});

test("nothing runs beside a running release, or beside a killed one's child", async () => {
  const box = await gitProject([{ ...slow, done: { publish: 'test -f ../open' } }, logging('last')]);
  const run = box.startFoundry('release 1.2.0');
  const pid = await sleeper(box);
  expect(await statusOf(box)).toMatchObject({ state: 'running', steps: { 'publish:slow': 'running' } });
  expect((await exits(2, box.foundry('resume'))).stderr).toContain('Another foundry is running');

  run.child.kill('SIGKILL');
  expect((await exits(2, box.foundry('resume'))).stderr).toContain(`sleep (process ${pid})`);
  expect((await statusOf(box)).state).toBe('interrupted');
  process.kill(pid);
  openGate(box);
  expect((await exits(0, box.foundry('resume'))).stdout).toContain('Step already complete: test -f ../open ||');
  expect(log(box)).toEqual(['last']);
});

test('a release started from inside a step is refused', async () => {
  const nested = { type: 'customCommand', publish: 'foundry -C inner release 2.0.0; echo $? >> ../log' };
  const box = await gitProject([nested], { 'inner/.foundryrc': { releaseCommands: [gate()] } });
  expect((await exits(0, box.foundry('release 1.2.0'))).stderr).toContain('from inside a step');
  expect(log(box)).toEqual(['2']);
});

test('the lock file of a killed git is named, with what to do', async () => {
  const box = await gitProject([versionFile, 'git']);
  await exits(0, box.foundry('release 1.2.0 --until commit'));
  box.write({ '.git/index.lock': '' });
  const { stderr } = await exits(2, box.foundry('resume'));
  await exits(0, box.run('sh', ['-c', stderr.match(/`(rm .*index\.lock)`/)![1]!]));
  await exits(0, box.foundry('resume'));
  expectFinished(box);
});

test('no step starts where the journal cannot be written', async () => {
  const box = await gitProject([logging('first'), logging('second')]);
  box.write({ '.git/foundry': 'a file in the way' });
  expect((await exits(2, box.foundry('release 1.2.0'))).stderr).toContain('The journal cannot be written');
  expect(log(box)).toEqual([]);
});

test('a disk that fills up stops the release before the next step, and resume finishes it', async () => {
  const marks = Array.from({ length: 12 }, (_, index) => `s${index}`);
  const box = await gitProject(
    marks.map((mark) => logging(mark, 'publish', { done: { publish: `grep -qx ${mark} ../log` } })),
  );
  // A limit on the size of files fails writes as a full disk does, and holds for root too.
  const { stderr } = await exits(1, box.run('sh', ['-c', 'trap "" XFSZ; ulimit -f 3; exec foundry release 1.2.0']));
  expect(stderr).toContain('The journal cannot be written');
  expect(log(box).length).toBeLessThan(marks.length);
  for (const mark of log(box)) expect(journalText(box)).toContain(`{"type":"started","mark":"publish:${mark}"}`);
  await exits(0, box.foundry('resume'));
  expect(log(box)).toEqual(marks);
});
