// Windows reuses process ids quickly, and Node cannot list its processes. What Windows does tell is whether any process
// has a file open, and child processes inherit an open file. So an open file marks a process and all that it starts.
import { closeSync, constants, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { errorCode } from '../problem.ts';

export interface MarkerFile {
  path: string;
  descriptor: number;
  remove(): void;
}

// libuv's UV_FS_O_EXLOCK, which Node passes on but does not name.
const EXCLUSIVE = 0x10000000;

/** Gives nothing on other systems, which need none. */
export function openMarkerFile(id: string): MarkerFile | undefined {
  if (process.platform !== 'win32') return undefined;
  const path = join(tmpdir(), `foundry-${id}.running`);
  const descriptor = openSync(path, 'w');
  return {
    path,
    descriptor,
    remove() {
      closeSync(descriptor);
      removeMarkerFile(path);
    },
  };
}

export function isMarkerFileOpen(path: string): boolean {
  try {
    closeSync(openSync(path, constants.O_RDONLY | EXCLUSIVE));
    return false;
  } catch (error) {
    return errorCode(error) !== 'ENOENT';
  }
}

export function removeMarkerFile(path: string): void {
  if (!/[\\/]foundry-[\w-]+\.running$/.test(path)) return;
  try {
    rmSync(path, { force: true });
  } catch {
    // A daemon or a virus scanner has it open. An empty temporary file does no harm.
  }
}
