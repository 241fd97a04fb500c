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
export const FAMILY_VARIABLE = 'FOUNDRY_COMMAND_ID';

/** A command's process and all that it started. */
export type Family = { id?: string; head?: ProcessIdentity };

const GRACE_MS = 5000;
const POLL_MS = 20;

export function livingMembers({ id, head }: Family, known: readonly ProcessIdentity[] = []): LiveProcess[] {
  const roots = [...(head ? [head] : []), ...known].filter(isAlive).map(({ pid }) => pid);
  if (process.platform === 'win32') return roots.flatMap((pid) => findProcess(pid) ?? []);
  const table = listProcesses();
  const members = new Set(
    table.filter(({ pid }) => roots.includes(pid) || (id && hasVariable(pid, `${FAMILY_VARIABLE}=${id}`))),
  );
  // A Set's loop also visits what is added on the way.
  for (const member of members) for (const other of table) if (other.parent === member.pid) members.add(other);
  return [...members].filter(({ pid }) => pid !== process.pid);
}

/** Hands the signal to the whole family and waits until it is gone, killing what outlasts the grace period. */
export async function stopFamily(family: Family, signal: NodeJS.Signals): Promise<void> {
  if (process.platform === 'win32') {
    for (const { pid } of livingMembers(family)) spawnSync('taskkill', ['/pid', String(pid), '/T', '/F']);
    return;
  }
  const began = Date.now();
  const sent = new Set<string>();
  let members = livingMembers(family);
  while (members.length > 0 && Date.now() - began < 2 * GRACE_MS) {
    // A shell's background jobs ignore SIGINT, so those that outlive it get SIGTERM.
    const orphaned = sent.size > 0 && !members.some(({ pid }) => pid === family.head?.pid);
    const next = Date.now() - began > GRACE_MS ? 'SIGKILL' : orphaned ? 'SIGTERM' : signal;
    // What a trap starts in order to clean up is left to do so.
    if (!sent.has(next) || next !== signal || orphaned) for (const { pid } of members) signalOnce(pid, next, sent);
    sent.add(next);
    await sleep(POLL_MS);
    members = livingMembers(family, members);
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

export function familyOf(pid: number | undefined, id?: string): Family {
  const found = pid === undefined ? undefined : findProcess(pid);
  return { id, head: found && { pid: found.pid, started: found.started } };
}
