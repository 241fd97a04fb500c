import { join } from 'node:path';
import { isPublicMark } from '../../config/phases.ts';
import type { JournalRecord } from '../../engine/record.ts';
import { STAGING } from '../../git/commit.ts';
import { readWorkingTree } from '../../git/status.ts';
import { CREATED_FILES, RELEASE_COMMIT } from '../../plugins/kit/facts.ts';
import type { Json } from '../../system/json.ts';
import { listSome } from '../../system/words.ts';
import { changesFact, type RecordedChange, recordedChanges } from '../journal/file-changes.ts';
import {
  CHECKS_PENDING,
  COMMITTED_CHANGES,
  RELEASE_HEAD,
  SOURCE,
  STALE_STEPS,
  VERIFIED_COMMIT,
} from '../journal/recovery-facts.ts';
import { RevertedFiles } from '../journal/reverted-files.ts';
import type { PlannedStep } from '../plan/planned-step.ts';
import { notesFacts } from '../run/notes.ts';
import { checksumsFact } from '../run/pack/artifact-store.ts';
import { stepsWithBuildOutput } from '../run/pack/build-output.ts';
import type { ReleaseRun } from '../run/release-run.ts';
import { hashOfFile } from '../run/source.ts';
import { restoreCommittedChanges, undoChange } from './undo-changes.ts';
import { deleteReleaseTags, removeReleaseCommit } from './undo-commit.ts';

/** The records that have the checks and every private step run again. */
export function prepareAgainRecords(run: ReleaseRun): JournalRecord[] {
  const { plan } = run;
  const isPrivate = ({ phase, question }: PlannedStep): boolean =>
    ['update-files', 'commit', 'pack'].includes(phase) && !question;
  const failedPublicSteps = plan.steps.filter(
    ({ mark }) => isPublicMark(mark) && run.progress.of(mark).attempted && !run.progress.isSettled(mark),
  );
  const forgotten = [
    ...[RELEASE_COMMIT, VERIFIED_COMMIT, STAGING, SOURCE, CREATED_FILES, ...notesFacts(plan.release)],
    ...plan.steps
      .filter(isPrivate)
      .map(({ mark, packing, entry }) => (packing ? checksumsFact(entry.name) : changesFact(mark))),
  ];
  return [
    ...forgotten.filter((key) => run.progress.recall(key) !== undefined).map((key) => fact(key, null)),
    ...rerunRecords(run, [...new Set([...plan.steps.filter(isPrivate), ...stepsWithBuildOutput(run)])]),
    ...failedPublicSteps.map(({ mark }) => ({ type: 'reset' as const, mark })),
    fact(CHECKS_PENDING, true),
  ];
}

/** The records that have these finished steps run again, whatever their `done` lines and the starting mark say. */
export function rerunRecords({ progress }: ReleaseRun, steps: readonly PlannedStep[]): JournalRecord[] {
  const finished = steps.filter(({ mark }) => progress.of(mark).state === 'done');
  const stale = finished.map(({ mark }) => mark);
  return [
    ...finished.map(({ mark }) => ({ type: 'reset' as const, mark })),
    ...(stale.length > 0
      ? [fact(STALE_STEPS, [...new Set([...(progress.recall<string[]>(STALE_STEPS) ?? []), ...stale])])]
      : []),
  ];
}

/**
 * Takes back the tags, the commit and the edits, and gives the records of where that leaves the release. No commit of
 * the user's is rewritten, so the release's edits stay in any that holds them. Cut off, it can be run again.
 */
export async function takeBackPrivateSteps(
  run: ReleaseRun,
  { hasNewCommits }: { hasNewCommits: boolean },
): Promise<JournalRecord[]> {
  const { session, plan, progress } = run;
  const { repository, directory } = session.project;
  if (!repository) return [];
  await deleteReleaseTags(run, repository);
  await removeReleaseCommit(run, repository);
  const reverted = new RevertedFiles(session);
  const committed: RecordedChange[] = [];
  for (const step of plan.steps.toReversed()) {
    for (const change of recordedChanges(progress, step.mark).toReversed()) {
      // With no new commit there is nothing to add to a changelog that the user has polished.
      const isPolished =
        step.edits && !hasNewCommits && (await hashOfFile(join(directory, change.path))) !== (change.after ?? null);
      if (!isPolished && (await undoChange(run, change, reverted)) === 'committed') committed.unshift(change);
    }
  }
  await restoreCommittedChanges(run, reverted);
  const { head, edited } = await readWorkingTree(repository.git, { untracked: false });
  if (edited.length > 0)
    session.io.emit({ type: 'warning', text: `These uncommitted edits go into the release: ${listSome(edited)}` });
  const created = progress.recall<string[]>(CREATED_FILES) ?? null;
  return [
    fact(RELEASE_HEAD, /^[0-9a-f]+$/.test(head) ? head : null),
    fact(COMMITTED_CHANGES, [...(progress.recall<RecordedChange[]>(COMMITTED_CHANGES) ?? []), ...committed]),
    fact(CREATED_FILES, created),
  ];
}

/** Once the checks have passed, so that a failed one leaves a tree that `git pull` can work in. */
export async function reverseCommittedChanges(run: ReleaseRun): Promise<void> {
  const reverted = new RevertedFiles(run.session);
  for (const change of (run.progress.recall<RecordedChange[]>(COMMITTED_CHANGES) ?? []).toReversed())
    await undoChange(run, change, reverted, { evenIfCommitted: true });
}

export function fact(key: string, value: Json): JournalRecord {
  return { type: 'fact', key, value };
}
