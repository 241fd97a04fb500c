import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { StepContext } from '../../engine/step.ts';
import { readFileIfPresent } from '../../system/atomic-file.ts';
import { sha256 } from '../../system/file-hash.ts';
import { pathFrom } from '../../system/paths.ts';
import type { LoadedProject } from '../project/loaded-project.ts';
import { storeFile, workFolder } from './folder.ts';

/** A change that a step made to a file. A missing side means that the file was not there. */
export interface FileChange {
  path: string;
  before: Buffer | undefined;
  after: Buffer | undefined;
}

/** A change as the journal has it: the path from the project's folder, and the hashes of the copies. */
export type RecordedChange = { path: string; before?: string; after?: string };

/** Keeps what a step changes, so that an abort can take it back. */
export async function recordChanges(
  changes: readonly FileChange[],
  loaded: LoadedProject,
  context: StepContext,
): Promise<void> {
  if (changes.length === 0) return;
  const keep = (bytes: Buffer | undefined): string | undefined => {
    if (!bytes) return undefined;
    const hash = sha256(bytes);
    storeFile(copyPath(loaded, hash), bytes);
    return hash;
  };
  const added = changes.map(({ path, before, after }) => ({
    path: pathFrom(loaded.project.directory, path),
    before: keep(before),
    after: keep(after),
  }));
  await context.remember(`changes:${context.mark}`, [...recordedChanges(context), ...added]);
}

/** Oldest first. */
export function recordedChanges(context: StepContext): RecordedChange[] {
  return context.recall<RecordedChange[]>(`changes:${context.mark}`) ?? [];
}

export function readCopy(loaded: LoadedProject, hash: string): Buffer | undefined {
  return /^[0-9a-f]+$/.test(hash) ? readFileIfPresent(copyPath(loaded, hash)) : undefined;
}

/** Gives a file this content, or removes it. */
export function setFile(path: string, content: Buffer | undefined): void {
  if (content) storeFile(path, content);
  else rmSync(path, { force: true });
}

export function sameBytes(one: Buffer | undefined, other: Buffer | undefined): boolean {
  return one && other ? one.equals(other) : one === other;
}

function copyPath({ folder }: LoadedProject, hash: string): string {
  return join(workFolder(folder), 'copies', hash);
}
