import { lstatSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import type { StepContext } from '../../engine/step.ts';
import { readBlob } from '../../git/blob.ts';
import type { Repository } from '../../git/repository.ts';
import { readWorkingTree } from '../../git/status.ts';
import { releaseCommit } from '../../plugins/kit/facts.ts';
import { readFileIfPresent } from '../../system/atomic-file.ts';
import { pathFrom } from '../../system/paths.ts';
import { listSome } from '../../system/words.ts';
import { type FileChange, keepCopy, readCopy, recordChanges, sameBytes } from '../journal/file-changes.ts';
import { storeFile, workFolder } from '../journal/folder.ts';
import { RevertedFiles } from '../journal/reverted-files.ts';
import type { LoadedProject } from '../project/loaded-project.ts';

/** Kept in a file while a step runs, so that the next run can deal with what a killed one changed. */
interface Watch {
  mark: string;
  /** `record`: the changes go into the release commit. `restore`: they are put back. */
  purpose: 'record' | 'restore';
  head: string;
  /** The copies of the files that were edited already, by absolute path. */
  edited: Record<string, string | null>;
}

type WatchedStep = Pick<StepContext, 'mark' | 'recall' | 'remember' | 'note'>;

const HEARTBEAT_MS = 50;

/** Runs a build line. Before the release commit exists its changes to tracked files are recorded, and after it put back. */
export function recordingTrackedFiles<Result>(
  loaded: LoadedProject,
  context: StepContext,
  work: () => Promise<Result>,
): Promise<Result> {
  return watching(loaded, context, releaseCommit(context) ? 'restore' : 'record', work);
}

/** Runs `work`, and then puts back the tracked files that it changed. */
export function keepingTrackedFiles<Result>(
  loaded: LoadedProject,
  context: StepContext,
  work: () => Promise<Result>,
): Promise<Result> {
  return watching(loaded, context, 'restore', work);
}

/**
 * Records or puts back what an interrupted step changed, which is what was written while it was known to run. Gives the
 * files that changed later and were to be put back: they may be the user's edits, or those of a script that lived on.
 */
export async function settleInterruptedStep(
  loaded: LoadedProject,
  contextOf: (mark: string) => WatchedStep,
): Promise<{ mark: string; doubtful: string[] } | undefined> {
  const { repository, directory } = loaded.project;
  const file = watchFile(loaded);
  const lastBeat = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (!repository || lastBeat === undefined) return undefined;
  const watch: Watch = JSON.parse(String(readFileIfPresent(file)));
  const changes = watch.head === repository.head ? await changesSince(watch, loaded, repository) : [];
  const isOwn = ({ path }: FileChange): boolean =>
    (lstatSync(path, { throwIfNoEntry: false })?.ctimeMs ?? Number.POSITIVE_INFINITY) <= lastBeat;
  await settle(watch, changes.filter(isOwn), loaded, contextOf(watch.mark));
  const doubtful = watch.purpose === 'restore' ? changes.filter((change) => !isOwn(change)) : [];
  return { mark: watch.mark, doubtful: doubtful.map(({ path }) => pathFrom(directory, path)) };
}

export function forgetInterruptedStep(loaded: LoadedProject): void {
  rmSync(watchFile(loaded), { force: true });
}

async function watching<Result>(
  loaded: LoadedProject,
  context: StepContext,
  purpose: Watch['purpose'],
  work: () => Promise<Result>,
): Promise<Result> {
  const { repository } = loaded.project;
  if (!repository) return work();
  const { head, paths } = await editedFiles(repository);
  const edited = Object.fromEntries(paths.map((path) => [path, keepCopy(loaded, readFileIfPresent(path)) ?? null]));
  const watch: Watch = { mark: context.mark, purpose, head, edited };
  const file = storeFile(watchFile(loaded), JSON.stringify(watch));
  const beat = (): void => touch(file);
  const heartbeat = setInterval(beat, HEARTBEAT_MS).unref();
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
    beat();
    // After an interruption the journal is closed, so the next run does this.
    if (!context.signal.aborted) {
      await settle(watch, await changesSince(watch, loaded, repository), loaded, context);
      forgetInterruptedStep(loaded);
    }
  }
}

async function settle(
  { purpose }: Watch,
  changes: readonly FileChange[],
  loaded: LoadedProject,
  context: WatchedStep,
): Promise<void> {
  if (purpose === 'record') return recordChanges(changes, loaded, context);
  const reverted = new RevertedFiles(loaded);
  for (const { path, before } of changes) reverted.revert(path, before);
  const paths = listSome(changes.map(({ path }) => pathFrom(loaded.project.directory, path)));
  if (paths)
    context.note(
      `Put back as the release has them: ${paths}${reverted.folder ? ` (copies are in ${reverted.folder})` : ''}`,
    );
}

async function editedFiles({ git, root }: Repository): Promise<{ head: string; paths: string[] }> {
  const { head, edited } = await readWorkingTree(git, { untracked: false });
  // A submodule or a symlink has no content of its own to keep.
  const paths = edited
    .map((path) => join(root, path))
    .filter((path) => lstatSync(path, { throwIfNoEntry: false })?.isFile() ?? true);
  return { head, paths };
}

async function changesSince(
  { head, edited }: Watch,
  loaded: LoadedProject,
  repository: Repository,
): Promise<FileChange[]> {
  const changes: FileChange[] = [];
  for (const path of new Set([...Object.keys(edited), ...(await editedFiles(repository)).paths])) {
    const before = path in edited ? readCopy(loaded, edited[path]) : await readBlob(repository, head, path);
    const after = readFileIfPresent(path);
    if (!sameBytes(before, after)) changes.push({ path, before, after });
  }
  return changes;
}

function touch(file: string): void {
  try {
    // Date.now() rounds down, and must not fall before a write of the same millisecond.
    const now = (Date.now() + 1) / 1000;
    utimesSync(file, now, now);
  } catch {
    // A missed beat only leaves more files for the user to decide on.
  }
}

function watchFile({ folder }: LoadedProject): string {
  return join(workFolder(folder), 'watch.json');
}
