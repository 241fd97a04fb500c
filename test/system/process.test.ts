import { expect, test } from 'vitest';
import { capture, stream } from '../../src/system/process.ts';
import { findProcess, parsePs } from '../../src/system/process-table.ts';
import { runningProcesses } from '../../src/system/process-tree.ts';
import { runSupervised } from '../../src/system/run-supervised.ts';
import { shellCommand } from '../../src/system/shell.ts';
import { sandbox, until } from '../support/testing.ts';

test("a variable's text stays text in a shell line, which finds the project's own programs", async () => {
  const box = await sandbox({ 'node_modules/.bin/say': '#!/bin/sh\nprintf %s "$1"' });
  const TEXT = '`touch one` $(touch two) "; touch three';
  expect(await capture(shellCommand('say "$TEXT"', box.project, { TEXT }))).toMatchObject({
    exitCode: 0,
    stdout: TEXT,
  });
});

test('a query that hangs is stopped with all that it started', async () => {
  const box = await sandbox();
  const line = 'sleep 60 & echo $! > pid; wait';
  await expect(capture({ ...shellCommand(line, box.project), timeoutMs: 1000 })).rejects.toThrow('did not finish');
  await until(() => findProcess(Number(box.read('pid'))) === undefined, 10_000);
});

test('a query does not wait for a daemon that holds its pipes, and loses none of its output', async () => {
  const box = await sandbox();
  const { stdout } = await capture(shellCommand('sleep 600 & echo $! > pid; seq 100000', box.project));
  process.kill(Number(box.read('pid')));
  expect(stdout.trimEnd().split('\n')).toHaveLength(100_000);

  const chunks = [];
  for await (const chunk of stream(shellCommand('sleep 600 >/dev/null & echo $!', box.project))) chunks.push(chunk);
  expect(process.kill(Number(Buffer.concat(chunks)))).toBe(true);
});

test('a missing program is named, and a failed stream is no short answer', async () => {
  await expect(capture({ file: 'no-such-program', args: [], cwd: '/' })).rejects.toThrow(
    'no-such-program was not found',
  );
  const drain = async () => {
    for await (const chunk of stream(shellCommand('echo half; echo broke >&2; exit 3', '/')))
      expect(chunk.toString()).toBe('half\n');
  };
  await expect(drain()).rejects.toThrow('exited with 3: broke');
});

test('a process that took over an id is not part of the old process tree', () => {
  expect(runningProcesses({ head: { pid: process.ppid, started: 'long ago' } })).toEqual([]);
});

test('the listing of ps, as macOS needs it, is read without its zombies', () => {
  const listing =
    '  412     1 Ss   Mon Dec  7 09:00:00 2026 /Applications/My App/node\n  413   412 Z+   Mon Dec  7 09:00:01 2026 (sh)\n';
  expect(parsePs(listing)).toEqual([
    { pid: 412, parent: 1, started: 'Mon Dec  7 09:00:00 2026', name: '/Applications/My App/node' },
  ]);
});

test('a command that says its work is done is stopped, and has succeeded', async () => {
  const command = { ...shellCommand('echo Uploaded >&2; sleep 600', '/'), finishedWhen: /^Uploaded/m };
  const supervision = { signal: new AbortController().signal, handOver: [], show() {}, track() {} };
  expect(await runSupervised(command, supervision)).toMatchObject({ exitCode: 0, stderr: 'Uploaded\n' });
});
