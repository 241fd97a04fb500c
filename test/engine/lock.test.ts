import { readdirSync, utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { JournalFailure } from '../../src/engine/journal.ts';
import { isLocked, takeLock } from '../../src/engine/lock.ts';
import { processSpace } from '../../src/system/process-table.ts';
import { COMMAND_ID_VARIABLE, processTreeOf } from '../../src/system/process-tree.ts';
import { sandbox } from '../support/testing.ts';

// The id is alive, but belongs to a process that started at another time.
const owner = { pid: process.pid, started: 'long ago' };
const killedRun = JSON.stringify({ owner, space: processSpace() });

test('of several runs that find the same stale lock file, one wins, and its release leaves nothing', async () => {
  const box = await sandbox({ 'killed.lock': killedRun, 'emptied.lock': '' });
  expect(isLocked(box.project)).toBe(false);
  const tries = await Promise.allSettled([1, 2, 3].map(() => takeLock(box.project)));
  const locks = tries.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
  expect(locks).toMatchObject([{ followsKilledRun: true }]);
  await expect(takeLock(box.project)).rejects.toThrow(`is running in this project (process ${process.pid})`);
  locks[0]!.release();
  expect(readdirSync(box.project)).toEqual([]);
});

test("nothing starts while a killed run's step is alive", async () => {
  const box = await sandbox();
  const step = box.start('sleep', ['60'], { env: { [COMMAND_ID_VARIABLE]: box.root } });
  box.write({
    'killed.lock': `${killedRun}\n${JSON.stringify({ id: 'one', family: processTreeOf(step.child.pid, box.root) })}\n{"id":"o`,
  });
  await expect(takeLock(box.project)).rejects.toThrow(`still running: sleep (process ${step.child.pid})`);
  expect(readdirSync(box.project)).toEqual(['killed.lock']);
  step.child.kill();
  (await takeLock(box.project)).release();
  expect(readdirSync(box.project)).toEqual([]);
});

test('a lock from another machine holds until its heartbeat stops', async () => {
  const box = await sandbox({ 'far.lock': JSON.stringify({ owner, space: 'runner-7' }) });
  await expect(takeLock(box.project)).rejects.toThrow('on runner-7');
  utimesSync(box.path('far.lock'), 0, 0);
  (await takeLock(box.project)).release();
  expect(box.exists('far.lock')).toBe(false);
});

test('where no lock file can be written, nothing starts', async () => {
  const box = await sandbox({ file: '' });
  await expect(takeLock(box.path('file/foundry'))).rejects.toThrow(JournalFailure);
});
