import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { errorCode } from './problem.ts';

/** Replaces a file whole or not at all, and flushes it. Its mode stays, and a symlink is written through. */
export function writeFileAtomically(path: string, content: string | Uint8Array): void {
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  const target = existing ? fs.realpathSync(path) : path;
  const draft = draftOf(target);
  try {
    const descriptor = fs.openSync(draft, 'w');
    try {
      if (existing) fs.fchmodSync(descriptor, existing.mode);
      fs.writeFileSync(descriptor, content);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(draft, target);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  }
  flushFolder(dirname(target));
}

/** The name is fixed, so that the next write replaces the draft that a killed one left. */
export function draftOf(path: string): string {
  return join(dirname(path), `.${basename(path)}.foundry-draft`);
}

export function readFileIfPresent(path: string): Buffer | undefined {
  try {
    return fs.readFileSync(path);
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

function flushFolder(folder: string): void {
  if (process.platform === 'win32') return;
  const descriptor = fs.openSync(folder, 'r');
  try {
    fs.fsyncSync(descriptor);
  } catch (error) {
    // Some network file systems cannot flush a folder.
    if (errorCode(error) !== 'EINVAL' && errorCode(error) !== 'ENOTSUP') throw error;
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Adds to a file that should be `size` bytes long, and flushes it. What a failed write left beyond that is cut off. */
export function appendDurably(path: string, content: string, size: number): void {
  const descriptor = fs.openSync(path, 'r+');
  try {
    const bytes = Buffer.from(content);
    if (fs.fstatSync(descriptor).size > size) fs.ftruncateSync(descriptor, size);
    for (let written = 0; written < bytes.length; ) {
      written += fs.writeSync(descriptor, bytes, written, bytes.length - written, size + written);
    }
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
