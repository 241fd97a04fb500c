import { rmSync } from 'node:fs';
import { journalPath } from '../../engine/journal.ts';
import type { Io } from '../../release/project/io.ts';
import { unrecordedCommitRecords } from '../../release/recovery/release-commit.ts';
import { withRecords } from '../../release/run/create-run.ts';
import type { Session } from '../../release/run/session.ts';
import { Problem } from '../../system/problem.ts';
import { abortRelease } from '../abort.ts';
import { planStoppedRelease } from '../resume.ts';
import { reopenSession } from '../session.ts';

/** Marks a journal as one of `--pr`, which either makes the request's commit or publishes its merge. */
export const PURPOSE = 'pull-request';
export type Purpose = 'propose' | 'publish';

export function purposeOf({ journals }: Session): Purpose | undefined {
  return journals.unfinished?.progress.recall<Purpose>(PURPOSE);
}

/** Undoes this clone's unfinished run, of which nothing is public, and forgets it. */
export async function discardRun(session: Session): Promise<void> {
  const io: Io = { ...session.io, emit: (event) => void (event.type === 'note' || session.io.emit(event)) };
  const { unfinished } = session.journals;
  if (!unfinished) return;
  const stopped = await planStoppedRelease({ ...session, io }, unfinished, {});
  const outcome = await abortRelease(withRecords(stopped, await unrecordedCommitRecords(stopped), {}));
  if ('message' in outcome) throw new Problem(outcome.message, { advice: outcome.advice });
  // No release was given up, so `status` has none to report.
  rmSync(journalPath(session.folder), { force: true });
}

/** Takes back the release commit that a run made for the request, and its edits. It asks no remote. */
export async function discardPrepared(session: Session): Promise<void> {
  const { config } = session;
  const git = config.git && { ...config.git, push: false };
  const local = await reopenSession({ ...session, config: { ...config, state: 'local', git } });
  if (purposeOf(local) === 'propose') await discardRun(local);
}
