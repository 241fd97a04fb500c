import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import type { Undone } from '../../engine/step.ts';
import { releaseCommit } from '../../plugins/facts.ts';
import type { WorkContext } from '../../plugins/plugin.ts';
import { readFileIfPresent } from '../../system/atomic-file.ts';
import { readBlob } from '../../system/git/blob.ts';
import type { Repository } from '../../system/git/repository.ts';
import { readWorkingTree } from '../../system/git/status.ts';
import { pathFrom } from '../../system/paths.ts';
import { listSome } from '../../system/words.ts';
import { isShellStep, type PlannedStep } from '../plan.ts';
import type { Site } from '../site.ts';
import { type FileChange, recordChanges, sameBytes, setFile } from './edit-record.ts';

/**
 * Watches what a shell step of the update-files phase does to tracked files. Before the release commit exists that is
 * recorded for an abort. Afterwards the step runs only for its ignored output, and the tracked files are put back.
 */
export function watchFiles(step: PlannedStep, site: Site, { force }: { force: boolean }): PlannedStep {
  const { repository, directory } = site.project;
  if (!repository || step.phase !== 'update-files' || step.question || !isShellStep(step)) return step;
  const settle = async (changes: readonly FileChange[], context: WorkContext): Promise<void> => {
    if (force || !releaseCommit(context)) return recordChanges(changes, site, context);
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
      const undone = await (await import('./undo-changes.ts')).undoChanges(site, context);
      return undone.state === 'untouched'
        ? { state: 'stays', summary: 'whatever it wrote outside tracked files' }
        : undone;
    },
  };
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
