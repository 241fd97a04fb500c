import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { unwritable } from '../../engine/journal.ts';
import { type Lock, takeLock } from '../../engine/lock.ts';
import type { Repository } from '../../git/repository.ts';
import { writeFileAtomically } from '../../system/atomic-file.ts';

const OUTSIDE_GIT = '.foundry';

export function stateFolder(directory: string, repository: Repository | undefined): string {
  return repository ? join(repository.gitDirectory, 'foundry', projectKey(repository)) : join(directory, OUTSIDE_GIT);
}

/** Tells the projects of one repository apart, in a form that suits both a file and a ref. */
export function projectKey({ prefix }: Repository): string {
  return prefix ? `in-${safeName(prefix.slice(0, -1))}` : 'root';
}

export function safeName(text: string): string {
  return text.replace(/[^a-zA-Z0-9-]/g, (character) => `_${character.charCodeAt(0).toString(16)}_`);
}

/** What a release keeps beside its journal until it ends: copies of edited files, notes, built packages. */
export function workFolder(folder: string): string {
  return join(folder, 'work');
}

export function clearWork(folder: string): void {
  fs.rmSync(workFolder(folder), { recursive: true, force: true });
}

export function storeFile(path: string, content: string | Uint8Array): string {
  fs.mkdirSync(dirname(path), { recursive: true });
  writeFileAtomically(path, content);
  return path;
}

/** Runs `work` as the only run in `folder`, which is `root` or inside it. A run that keeps no journal leaves no trace. */
export async function whileLocked<Result>(
  root: string,
  folder: string,
  work: (lock: Lock) => Promise<Result>,
): Promise<Result> {
  const ignoreFile = join(root, '.gitignore');
  const inTree = root.endsWith(OUTSIDE_GIT);
  try {
    if (inTree && !fs.existsSync(ignoreFile)) storeFile(ignoreFile, '*\n');
  } catch (error) {
    throw unwritable(root, error);
  }
  const lock = await takeLock(folder);
  try {
    return await work(lock);
  } finally {
    lock.release();
    if (
      inTree &&
      fs.readdirSync(root, { recursive: true, withFileTypes: true }).filter((one) => one.isFile()).length === 1
    ) {
      fs.rmSync(root, { recursive: true, force: true });
    }
  }
}
