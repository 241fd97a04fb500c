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

/** Keeps what a step changes, so that it can be taken back. */
export async function recordChanges(
  changes: readonly FileChange[],
  loaded: LoadedProject,
  context: Pick<StepContext, 'mark' | 'recall' | 'remember'>,
): Promise<void> {
  const earlier = recordedChanges(context, context.mark);
  const added = changes
    .map(({ path, before, after }) => ({
      path: pathFrom(loaded.project.directory, path),
      before: keepCopy(loaded, before),
      after: keepCopy(loaded, after),
    }))
    .filter((change) => !earlier.some((other) => JSON.stringify(other) === JSON.stringify(change)));
  if (added.length > 0) await context.remember(changesFact(context.mark), [...earlier, ...added]);
}

/** Oldest first. */
export function recordedChanges(journal: Pick<StepContext, 'recall'>, mark: string): RecordedChange[] {
  return journal.recall<RecordedChange[]>(changesFact(mark)) ?? [];
}

export function changesFact(mark: string): string {
  return `changes:${mark}`;
}

/** Gives the hash that the copy is kept under. */
export function keepCopy(loaded: LoadedProject, bytes: Buffer | undefined): string | undefined {
  if (!bytes) return undefined;
  const hash = sha256(bytes);
  storeFile(copyPath(loaded, hash), bytes);
  return hash;
}

export function readCopy(loaded: LoadedProject, hash: string | null | undefined): Buffer | undefined {
  return hash && /^[0-9a-f]+$/.test(hash) ? readFileIfPresent(copyPath(loaded, hash)) : undefined;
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
