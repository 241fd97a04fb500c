import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { reverseEdit } from '../../edits/reverse.ts';
import { readBlob } from '../../git/blob.ts';
import { releaseCommit } from '../../plugins/kit/facts.ts';
import { draftOf, readFileIfPresent } from '../../system/atomic-file.ts';
import { isWithin } from '../../system/paths.ts';
import { type FileChange, type RecordedChange, readCopy, sameBytes } from '../journal/file-changes.ts';
import { COMMITTED_CHANGES } from '../journal/recovery-facts.ts';
import type { RevertedFiles } from '../journal/reverted-files.ts';
import type { ReleaseRun } from '../run/release-run.ts';

/** `committed`: HEAD holds the change, so it was left. `overlapped`: the same text has been edited since. */
export type UndoResult = 'reversed' | 'committed' | 'overlapped';

/** Takes a change back out of its file, keeping whatever else has been edited there. */
export async function undoChange(
  run: ReleaseRun,
  recorded: RecordedChange,
  reverted: RevertedFiles,
  { evenIfCommitted = false } = {},
): Promise<UndoResult> {
  run.session.io.signal.throwIfAborted();
  const change = await loadChange(run, recorded);
  if (!change) return 'overlapped';
  const { path } = change;
  const { repository } = run.session.project;
  rmSync(draftOf(path), { force: true });
  if (repository && !evenIfCommitted && stateIn(await readBlob(repository, 'HEAD', path), change) === 'present')
    return 'committed';
  const reversed = without(change, readFileIfPresent(path));
  if (!reversed) return 'overlapped';
  reverted.revert(path, reversed.content);
  return 'reversed';
}

/** Whether a commit plainly lacks a change. One that was edited further counts as there. */
export async function lacksChange(run: ReleaseRun, commit: string, recorded: RecordedChange): Promise<boolean> {
  const change = await loadChange(run, recorded);
  const { repository } = run.session.project;
  if (!change || !repository) return false;
  const content = await readBlob(repository, commit, change.path);
  // git ignores the file, so no commit can hold it.
  if (!content && (await repository.git.succeeds(['check-ignore', '--quiet', '--', change.path]))) return false;
  return stateIn(content, change) === 'absent';
}

/** Committed changes are reversed only for the steps to make them anew. Once that is undone, the files are HEAD's again. */
export async function restoreCommittedChanges(run: ReleaseRun, reverted: RevertedFiles): Promise<void> {
  const { repository, directory } = run.session.project;
  const committed = run.progress.recall<RecordedChange[]>(COMMITTED_CHANGES) ?? [];
  for (const path of repository ? new Set(committed.map((change) => change.path)) : []) {
    const atHead = repository && (await readBlob(repository, 'HEAD', resolve(directory, path)));
    let content = atHead;
    for (const recorded of committed.filter((change) => change.path === path).toReversed()) {
      const change = await loadChange(run, recorded);
      content = ((change && without(change, content)) ?? { content }).content;
    }
    if (sameBytes(content, readFileIfPresent(resolve(directory, path))))
      reverted.revert(resolve(directory, path), atHead);
  }
}

/** The copies stay on the machine that made them; on another, the release commit shows the change. */
async function loadChange(
  { session, progress }: ReleaseRun,
  recorded: RecordedChange,
): Promise<FileChange | undefined> {
  const { directory, repository } = session.project;
  const path = resolve(directory, recorded.path);
  if (!isWithin(repository?.root ?? directory, path)) return undefined;
  const [before, after] = [recorded.before, recorded.after].map((hash) => readCopy(session, hash));
  if ((before || !recorded.before) && (after || !recorded.after)) return { path, before, after };
  const commit = releaseCommit(progress);
  if (!repository || !commit) return undefined;
  return {
    path,
    before: await readBlob(repository, `${commit}^`, path),
    after: await readBlob(repository, commit, path),
  };
}

function stateIn(content: Buffer | undefined, change: FileChange): 'present' | 'absent' | 'overlapped' {
  const reversed = without(change, content);
  return reversed ? (sameBytes(reversed.content, content) ? 'absent' : 'present') : 'overlapped';
}

function without(
  { before, after }: FileChange,
  current: Buffer | undefined,
): { content: Buffer | undefined } | undefined {
  if (sameBytes(current, after) || sameBytes(current, before)) return { content: before };
  const content = before && after && current && reverseEdit(before, after, current);
  return content && { content };
}
