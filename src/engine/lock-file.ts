import * as fs from 'node:fs';
import { join } from 'node:path';
import { isAlive, type ProcessIdentity, processSpace } from '../system/process-table.ts';
import type { ProcessTree } from '../system/process-tree.ts';
import { isMarkerFileOpen, removeMarkerFile } from '../system/windows/marker-file.ts';
import { unwritable } from './journal.ts';

/** The first line of a lock file. `space` names the machine and container; `marker` is for Windows. */
type Header = { owner?: ProcessIdentity; space: string; marker?: string };
/** Each further line: a command's id, with its processes for as long as it runs. */
type CommandLine = { id: string; family?: ProcessTree };

export interface LockFile extends Header {
  path: string;
  /** The commands that were running when it was last written. */
  commands: ProcessTree[];
  isOwnerAlive: boolean;
}

// The processes of another machine or container cannot be seen. Its lock counts until its file is this old.
const STALE_AFTER_MS = 30_000;

export function writeLockFile(folder: string, path: string, header: Header): void {
  try {
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(`${path}.draft`, JSON.stringify(header));
    fs.renameSync(`${path}.draft`, path);
  } catch (error) {
    fs.rm(`${path}.draft`, () => undefined);
    throw unwritable(folder, error);
  }
}

export function appendCommand(path: string, id: string, processes: ProcessTree | undefined): void {
  fs.appendFileSync(path, `\n${JSON.stringify({ id, family: processes } satisfies CommandLine)}`);
}

export function removeLockFile({ path, marker, commands }: LockFile): void {
  fs.rmSync(path, { force: true });
  for (const file of [marker, ...commands.map((command) => command.marker)]) if (file) removeMarkerFile(file);
}

export function readLockFiles(folder: string): LockFile[] {
  const names = fs.existsSync(folder) ? fs.readdirSync(folder).filter((name) => name.endsWith('.lock')) : [];
  return names.map((name) => {
    const path = join(folder, name);
    try {
      const [first = '', ...others] = fs.readFileSync(path, 'utf8').split('\n');
      const header: Header = JSON.parse(first);
      return { ...header, path, commands: runningCommands(others), isOwnerAlive: isOwnerAlive(header, path) };
    } catch {
      // Removed just now, or emptied by a power cut.
      return { space: '', path, commands: [], isOwnerAlive: false };
    }
  });
}

function isOwnerAlive({ owner, space, marker }: Header, path: string): boolean {
  if (space !== processSpace()) return Date.now() - fs.statSync(path).mtimeMs < STALE_AFTER_MS;
  return owner !== undefined && isAlive(owner) && (marker === undefined || isMarkerFileOpen(marker));
}

function runningCommands(lines: readonly string[]): ProcessTree[] {
  const commands = new Map<string, ProcessTree | undefined>();
  for (const line of lines) {
    try {
      const { id, family }: CommandLine = JSON.parse(line);
      commands.set(id, family);
    } catch {
      // Cut short by a full disk: the line before it still counts.
    }
  }
  return [...commands.values()].flatMap((processes) => processes ?? []);
}
