import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { errorCode } from './problem.ts';

const REMOVAL_ATTEMPTS = 10;

/** Runs the work with a new, empty folder, which is removed afterwards. */
export async function withScratchFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'foundry-'));
  try {
    return await work(folder);
  } finally {
    removeFolder(folder);
  }
}

/** Node's own retries do not list the folder again, so they leave a file that an ending process writes late. */
export function removeFolder(folder: string): void {
  for (let attempt = 1; ; attempt++) {
    try {
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
      return;
    } catch (error) {
      if (errorCode(error) !== 'ENOTEMPTY' || attempt === REMOVAL_ATTEMPTS) throw error;
    }
  }
}
