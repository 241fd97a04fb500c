import type { JournalRecord } from '../../engine/record.ts';
import { releaseCommit } from '../../plugins/kit/facts.ts';
import { mask } from '../../system/secrets.ts';
import { REMOTE_URL } from '../journal/recovery-facts.ts';
import type { SelectionOptions } from '../plan/step-selection.ts';
import { withRecords } from '../run/create-run.ts';
import type { ReleaseRun } from '../run/release-run.ts';
import { tracksSource } from '../run/source.ts';
import { adoptHandMadeCommit } from './adopt.ts';
import { commitAhead } from './catch-up.ts';
import { judgeChangedSource } from './changed-source.ts';
import { branchDrift, driftProblem, remoteDrift, tagDrift } from './drift.ts';
import { cleanUpInterruptedStep } from './interrupted-step.ts';
import { fact, rerunRecords } from './prepare-again.ts';
import { findStaleBuilds } from './rebuild.ts';
import { unrecordedCommitRecords } from './release-commit.ts';
import { findSourceChanges } from './source-changes.ts';
import { untrackedSourceRecords } from './untracked-source.ts';

/** How a stopped release goes on, given what has happened since. */
export interface Recovery {
  /** With its journal brought up to date, in memory. */
  run: ReleaseRun;
  explanation: string[];
  /** Nothing is public and the source has changed, so the private steps are taken back and run again. */
  prepareAgain?: { hasNewCommits: boolean };
  /** Another machine's release commit, to which this clone moves. */
  fastForwardTo?: string;
}

/** Compares the repository and the services with the journal. It refuses where going on could release the wrong thing. */
export async function planRecovery(stopped: ReleaseRun, options: SelectionOptions): Promise<Recovery> {
  const { session } = stopped;
  const { force = false } = options;
  let run = stopped;
  const add = (records: readonly JournalRecord[]): void => {
    run = withRecords(run, records, options);
  };
  const interrupted = options.dryRun ? { records: [] } : await cleanUpInterruptedStep(run);
  add(interrupted.records);
  add(await unrecordedCommitRecords(run));
  const adopted = await adoptHandMadeCommit(run);
  add(adopted.records);

  const fastForwardTo = await commitAhead(run);
  const stale = await findStaleBuilds(run, {
    isNewClone: Boolean(fastForwardTo) || session.journals.location === 'remote',
  });
  add(rerunRecords(run, stale.steps));
  if (fastForwardTo) return { run, explanation: [], fastForwardTo };
  if (!tracksSource(run)) return { run: withRecords(run, await untrackedSourceRecords(run), options), explanation: [] };

  const changes = await findSourceChanges(run);
  const judged = changes && (await judgeChangedSource(run, changes, { force, doubt: interrupted.doubt }));
  if (!force) await refuseOtherDrift(run);
  else if (session.project.remote)
    add([fact(REMOTE_URL, mask(session.project.remote.url)), ...unconfirmedRecords(run)]);
  if (judged?.prepareAgain)
    return { run, explanation: [judged.explanation], prepareAgain: { hasNewCommits: changes?.movedTo !== undefined } };
  if (judged) session.io.emit({ type: 'warning', text: judged.explanation });
  return { run, explanation: [...adopted.explanation, ...stale.explanation] };
}

async function refuseOtherDrift(run: ReleaseRun): Promise<void> {
  if (!run.session.config.git) return;
  // Once the release commit exists, it is that commit that counts, and it may be checked out alone.
  const isAtCommit = releaseCommit(run.progress) && !run.session.project.repository?.branch;
  const drifts = [...(isAtCommit ? [] : branchDrift(run)), ...(await tagDrift(run)), ...remoteDrift(run)];
  if (drifts.length === 0) return;
  throw driftProblem(run, drifts, [
    'Or go on as things are now with `foundry resume --force`, or give up with `foundry abort`.',
  ]);
}

/** After a forced resume, the push is looked at again before anything else goes out. */
function unconfirmedRecords(run: ReleaseRun): JournalRecord[] {
  return rerunRecords(
    run,
    run.plan.steps.filter(({ confirmedAtEnd }) => confirmedAtEnd),
  );
}
