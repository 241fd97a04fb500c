import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import type { Undone } from '../../engine/step.ts';
import { readBlob } from '../../git/blob.ts';
import type { Repository } from '../../git/repository.ts';
import { readWorkingTree } from '../../git/status.ts';
import { releaseCommit } from '../../plugins/kit/facts.ts';
import type { WorkContext } from '../../plugins/kit/plugin.ts';
import { readFileIfPresent } from '../../system/atomic-file.ts';
import { pathFrom } from '../../system/paths.ts';
import { listSome } from '../../system/words.ts';
import { type FileChange, recordChanges, sameBytes, setFile } from '../journal/file-changes.ts';
import type { PlannedStep } from '../plan/planned-step.ts';
import type { LoadedProject } from '../project/loaded-project.ts';

/**
 * Watches what a shell step of the update-files phase does to tracked files. Before the release commit exists that is
 * recorded for an abort. Afterwards the step runs only for its ignored output, and the tracked files are put back.
 */
export function watchFiles(step: PlannedStep, loaded: LoadedProject, { force }: { force: boolean }): PlannedStep {
  const { repository, directory } = loaded.project;
  if (!repository || step.phase !== 'update-files' || step.question || !step.runsUserCode) return step;
  const settle = async (changes: readonly FileChange[], context: WorkContext): Promise<void> => {
    if (force || !releaseCommit(context)) return recordChanges(changes, loaded, context);
    for (const { path, before } of changes) setFile(path, before);
    const paths = changes.map(({ path }) => pathFrom(directory, path));
    if (paths.length > 0) context.note(`Kept as the release commit has them: ${listSome(paths)}`);
  };
  return {
    ...step,
    async run(context) {
      const earlier = await editedFiles(repository);
      try {
        return await step.run(context);
      } finally {
        if (!context.signal.aborted) await settle(await changesSince(earlier, repository), context);
      }
    },
    async undo(context): Promise<Undone> {
      const undone = await (await import('../journal/undo-changes.ts')).undoChanges(loaded, context);
      return undone.state === 'untouched'
        ? { state: 'stays', summary: 'whatever it wrote outside tracked files' }
        : undone;
    },
  };
}

/** Runs `work`, and then puts back the tracked files that it changed. */
export async function keepingTrackedFiles<Result>(
  { project: { repository } }: LoadedProject,
  _context: WorkContext,
  work: () => Promise<Result>,
): Promise<Result> {
  if (!repository) return work();
  const earlier = await editedFiles(repository);
  try {
    return await work();
  } finally {
    for (const { path, before } of await changesSince(earlier, repository)) setFile(path, before);
  }
}

type Snapshot = { head: string; contents: Map<string, Buffer | undefined> };

async function editedFiles({ git, root }: Repository): Promise<Snapshot> {
  const { head, edited } = await readWorkingTree(git, { untracked: false });
  // A submodule or a symlink has no content of its own to keep.
  const paths = edited
    .map((path) => join(root, path))
    .filter((path) => lstatSync(path, { throwIfNoEntry: false })?.isFile() ?? true);
  return { head, contents: new Map(paths.map((path) => [path, readFileIfPresent(path)])) };
}

async function changesSince(earlier: Snapshot, repository: Repository): Promise<FileChange[]> {
  const changes: FileChange[] = [];
  for (const path of new Set([...earlier.contents.keys(), ...(await editedFiles(repository)).contents.keys()])) {
    const before = earlier.contents.has(path)
      ? earlier.contents.get(path)
      : await readBlob(repository, earlier.head, path);
    const after = readFileIfPresent(path);
    if (!sameBytes(before, after)) changes.push({ path, before, after });
  }
  return changes;
}
