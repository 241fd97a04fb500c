import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Problem } from '../system/problem.ts';
import { processSpace } from '../system/process-table.ts';
import { type ProcessTree, processTreeOf, runningProcesses } from '../system/process-tree.ts';
import { isMarkerFileOpen, openMarkerFile } from '../system/windows/marker-file.ts';
import { unwritable } from './journal.ts';
import { appendCommand, type LockFile, readLockFiles, removeLockFile, writeLockFile } from './lock-file.ts';

export interface Lock {
  /** A killed run had left its lock file behind. */
  readonly followsKilledRun: boolean;
  /** Records a command's processes, so that no run starts beside them should this one be killed. */
  track(id: string, processes: ProcessTree | undefined): void;
  release(): void;
}

const HEARTBEAT_MS = 5000;
const ORPHAN_WAIT_MS = 3000;

/**
 * Every run writes a lock file of its own and then looks for others. No run takes over another's file,
 * so two runs that find the same stale file cannot both get the lock.
 */
export async function takeLock(folder: string): Promise<Lock> {
  const ownId = randomUUID();
  const path = join(folder, `${ownId}.lock`);
  const marker = openMarkerFile(ownId);
  let stale: LockFile[];
  try {
    stale = await acquire(folder, path, marker?.path);
    await waitForOrphans(stale).catch((error: unknown) => {
      fs.rmSync(path, { force: true });
      throw error;
    });
  } catch (error) {
    marker?.remove();
    throw error;
  }
  for (const file of stale) removeLockFile(file);

  const heartbeat = setInterval(() => fs.utimes(path, new Date(), new Date(), () => undefined), HEARTBEAT_MS).unref();
  let isHeld = true;
  return {
    followsKilledRun: stale.length > 0,
    track(id, processes) {
      try {
        if (isHeld) appendCommand(path, id, processes);
      } catch (error) {
        // Only the line before a command's start is needed; the later ones add detail.
        if (processes && !processes.head) throw unwritable(folder, error);
      }
    },
    release() {
      if (!isHeld) return;
      isHeld = false;
      clearInterval(heartbeat);
      fs.rmSync(path, { force: true });
      marker?.remove();
    },
  };
}

export function isLocked(folder: string): boolean {
  return readLockFiles(folder).some(({ isOwnerAlive }) => isOwnerAlive);
}

/** Writes our lock file, and gives those that killed runs left. Throws where another run is alive. */
async function acquire(folder: string, path: string, marker: string | undefined): Promise<LockFile[]> {
  for (let triesLeft = 2; ; triesLeft--) {
    writeLockFile(folder, path, { owner: processTreeOf(process.pid).head, space: processSpace(), marker });
    const others = readLockFiles(folder).filter((file) => file.path !== path);
    const holder = others.find(({ isOwnerAlive }) => isOwnerAlive);
    if (!holder) return others;
    fs.rmSync(path, { force: true });
    if (triesLeft === 0) {
      const where = holder.space === processSpace() ? '' : ` on ${holder.space}`;
      throw new Problem(`Another foundry is running in this project (process ${holder.owner?.pid}${where}).`, {
        advice: 'Wait for it to end. `foundry status` shows how far it is.',
      });
    }
    // Two runs that start together see each other; after a random wait, one is first.
    await sleep(Math.random() * 60);
  }
}

/** Throws where a command of a killed run does not end soon. */
async function waitForOrphans(stale: readonly LockFile[]): Promise<void> {
  const commands = stale.filter(({ space }) => space === processSpace()).flatMap((file) => file.commands);
  for (const deadline = Date.now() + ORPHAN_WAIT_MS; ; await sleep(50)) {
    const problem = stillRunning(commands);
    if (!problem) return;
    if (Date.now() >= deadline) throw problem;
  }
}

function stillRunning(commands: readonly ProcessTree[]): Problem | undefined {
  const message = 'An earlier foundry was killed, and its step is still running';
  if (commands.some(({ marker }) => marker && isMarkerFileOpen(marker))) {
    return new Problem(`${message}.`, {
      advice: 'Wait for it to end, or end it in Task Manager. `foundry status` names the step. Then try again.',
    });
  }
  const orphans = commands.flatMap((command) => (command.marker ? [] : runningProcesses(command)));
  if (orphans.length === 0) return undefined;
  return new Problem(`${message}: ${orphans.map(({ name, pid }) => `${name} (process ${pid})`).join(', ')}.`, {
    advice: `Wait for it to end, or stop it with \`kill ${orphans.map(({ pid }) => pid).join(' ')}\`. Then try again.`,
  });
}
