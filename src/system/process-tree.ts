import { spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  findProcess,
  hasVariable,
  isAlive,
  type LiveProcess,
  listProcesses,
  type ProcessIdentity,
} from './process-table.ts';

/** Every process that a command starts inherits this variable, which finds them after their parents are gone. */
export const COMMAND_ID_VARIABLE = 'FOUNDRY_COMMAND_ID';

/** A command's process and all that it started. */
export type ProcessTree = {
  id?: string;
  head?: ProcessIdentity;
  /** On Windows, the file that all of them hold open. */
  marker?: string;
};

const GRACE_MS = 5000;
const POLL_MS = 20;

export function runningProcesses({ id, head }: ProcessTree, known: readonly ProcessIdentity[] = []): LiveProcess[] {
  const roots = [...(head ? [head] : []), ...known].filter(isAlive).map(({ pid }) => pid);
  if (process.platform === 'win32') return roots.flatMap((pid) => (pid !== process.pid && findProcess(pid)) || []);
  const table = listProcesses();
  const members = new Set(
    table.filter(({ pid }) => roots.includes(pid) || (id && hasVariable(pid, `${COMMAND_ID_VARIABLE}=${id}`))),
  );
  // A Set's loop also visits what is added on the way.
  for (const member of members) for (const other of table) if (other.parent === member.pid) members.add(other);
  return [...members].filter(({ pid }) => pid !== process.pid);
}

/** Sends the signal to the whole tree and waits until it has ended. After a grace period, the rest is killed. */
export async function stopProcessTree(tree: ProcessTree, signal: NodeJS.Signals): Promise<void> {
  if (process.platform === 'win32') {
    for (const { pid } of runningProcesses(tree)) spawnSync('taskkill', ['/pid', String(pid), '/T', '/F']);
    return;
  }
  const began = Date.now();
  const sent = new Set<string>();
  let members = runningProcesses(tree);
  while (members.length > 0 && Date.now() - began < 2 * GRACE_MS) {
    // A shell's background jobs ignore SIGINT, so those that outlive it get SIGTERM.
    const orphaned = sent.size > 0 && !members.some(({ pid }) => pid === tree.head?.pid);
    const next = Date.now() - began > GRACE_MS ? 'SIGKILL' : orphaned ? 'SIGTERM' : signal;
    // What a trap starts in order to clean up is left to do so.
    if (!sent.has(next) || next !== signal || orphaned) for (const { pid } of members) signalOnce(pid, next, sent);
    sent.add(next);
    await sleep(POLL_MS);
    members = runningProcesses(tree, members);
  }
}

function signalOnce(pid: number, signal: NodeJS.Signals, sent: Set<string>): void {
  if (sent.has(`${pid} ${signal}`)) return;
  sent.add(`${pid} ${signal}`);
  try {
    process.kill(pid, signal);
  } catch {
    // It has ended by itself, or is not ours to signal.
  }
}

export function processTreeOf(pid: number | undefined, id?: string): ProcessTree {
  const found = pid === undefined ? undefined : findProcess(pid);
  return { id, head: found && { pid: found.pid, started: found.started } };
}
