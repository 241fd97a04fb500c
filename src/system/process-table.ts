import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { once } from './once.ts';
import { errorCode } from './problem.ts';

/** Process ids get reused, so a process is its id and the moment that it started. */
export type ProcessIdentity = { pid: number; started: string };

export interface LiveProcess extends ProcessIdentity {
  parent: number;
  name: string;
}

const hasProcFolder = once(() => process.platform !== 'win32' && existsSync('/proc/self/stat'));
const bootId = once(() => readQuietly('/proc/sys/kernel/random/boot_id').trim());

/** Process ids mean the same wherever this is the same: one machine, and one container on it. */
export function processSpace(): string {
  return hasProcFolder() && existsSync('/proc/self/ns/pid')
    ? `${hostname()} ${readlinkSync('/proc/self/ns/pid')}`
    : hostname();
}

export function findProcess(pid: number): LiveProcess | undefined {
  if (hasProcFolder()) return readProcEntry(pid);
  if (!processExists(pid)) return undefined;
  return process.platform === 'win32'
    ? { pid, parent: 0, started: '', name: 'a process' }
    : fromPs(['-p', String(pid)])[0];
}

export function isAlive({ pid, started }: ProcessIdentity): boolean {
  return findProcess(pid)?.started === started;
}

export function listProcesses(): LiveProcess[] {
  if (process.platform === 'win32') return [];
  if (!hasProcFolder()) return fromPs(['-A']);
  return readdirSync('/proc').flatMap((name) => (/^\d+$/.test(name) && readProcEntry(Number(name))) || []);
}

/** Whether a process was started with this `NAME=value`. Only Linux tells. */
export function hasVariable(pid: number, assignment: string): boolean {
  return readQuietly(`/proc/${pid}/environ`).split('\0').includes(assignment);
}

function readProcEntry(pid: number): LiveProcess | undefined {
  const [, name = '', rest = ''] = readQuietly(`/proc/${pid}/stat`).match(/\((.*)\) (.*)/s) ?? [];
  const [state, parent, ...later] = rest.split(' ');
  if (!state || state === 'Z' || state === 'X') return undefined;
  return {
    pid,
    parent: Number(parent),
    started: `${bootId()} ${later[17]}`,
    name,
  };
}

function fromPs(selection: readonly string[]): LiveProcess[] {
  const args = [...selection, ...['pid=', 'ppid=', 'stat=', 'lstart=', 'comm='].flatMap((column) => ['-o', column])];
  try {
    return parsePs(
      execFileSync('ps', args, {
        encoding: 'utf8',
        env: { ...process.env, LC_ALL: 'C', TZ: 'UTC' },
      }),
    );
  } catch (error) {
    // ps exits with 1 where the process has just ended.
    if (errorCode(error) === undefined) return [];
    throw error;
  }
}

export function parsePs(listing: string): LiveProcess[] {
  return listing.split('\n').flatMap((line) => {
    const [, pid, parent, state, started, name = ''] =
      line.match(/^\s*(\d+)\s+(\d+)\s+(\S+)\s+((?:\S+\s+){4}\d{4})\s+(.*)/) ?? [];
    return started && !state?.startsWith('Z') ? [{ pid: Number(pid), parent: Number(parent), started, name }] : [];
  });
}

function processExists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

// A process can end, or belong to another user, between the listing and the read.
function readQuietly(path: string): string {
  try {
    return readFileSync(path, 'latin1');
  } catch {
    return '';
  }
}
