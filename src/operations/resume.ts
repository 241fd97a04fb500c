import { asJournaled } from '../detect/resumed.ts';
import type { StoredJournal } from '../engine/journal-text.ts';
import { releaseCommit } from '../plugins/kit/facts.ts';
import { journalToResume } from '../release/foundry4/take-over.ts';
import { CHECKS_PENDING } from '../release/journal/recovery-facts.ts';
import { isSameRequest, type Request, subjectOf } from '../release/journal/subject.ts';
import type { SelectionOptions } from '../release/plan/step-selection.ts';
import type { Io } from '../release/project/io.ts';
import type { ResumeOptions } from '../release/project/options.ts';
import type { Outcome } from '../release/project/results.ts';
import { fastForward, restoreTags } from '../release/recovery/catch-up.ts';
import { currentMessage } from '../release/recovery/message.ts';
import { prepareAgainRecords, takeBackPrivateSteps } from '../release/recovery/prepare-again.ts';
import { planRecovery, type Recovery } from '../release/recovery/recover.ts';
import {
  refuseClosedRelease,
  refuseNoRelease,
  refuseOtherConfig,
  refuseOtherSteps,
} from '../release/recovery/refusals.ts';
import { renamedStepRecords } from '../release/recovery/renamed-steps.ts';
import { createRun, withRecords } from '../release/run/create-run.ts';
import { doneOutcome } from '../release/run/outcome.ts';
import type { ReleaseRun } from '../release/run/release-run.ts';
import type { Session } from '../release/run/session.ts';
import { forgetInterruptedStep } from '../release/run/tracked-files.ts';
import { unlessAborted } from '../system/signals.ts';
import { checkRelease, runRelease } from './pipeline.ts';
import { reopenSession, withSession } from './session.ts';

/** Finishes the unfinished release. The finished steps from `options.from` on run again. */
export function resume(options: ResumeOptions, io: Io): Promise<Outcome> {
  return withSession(
    options,
    io,
    async (session) => justFinished(session) ?? resumeRelease(session, { ...options, rewind: true }),
  );
}

export async function resumeRelease(session: Session, options: SelectionOptions): Promise<Outcome> {
  const { io, journals } = session;
  const { dryRun, force = false } = options;
  const stored = (await journalToResume(session)) ?? refuseNoRelease(journals, 'resume');
  refuseClosedRelease(session, stored.progress, force);
  const stopped = await planStoppedRelease(session, stored, options);
  refuseOtherSteps(stopped, force);

  const recovery = await unlessAborted(io.signal, planRecovery(stopped, options));
  const { version, targets } = stopped.plan.release;
  const origin =
    journals.location === 'remote' ? [`It was begun in another clone, and found on ${journals.ref?.remote.name}.`] : [];
  io.emit({
    type: 'planned',
    purpose: dryRun ? 'dry-run' : 'resume',
    version,
    targets,
    explanation: [...origin, ...recovery.explanation],
  });

  // These checks, such as that no rebase is under way, come before anything is taken back.
  const movesHead = !dryRun && (recovery.prepareAgain || recovery.fastForwardTo);
  const refusal = movesHead && (await checkRelease(recovery.run, { occasion: 'recovery' }));
  if (refusal) return refusal;
  const run = await withCurrentMessage(await applyRecovery(recovery, options), options);

  const occasion =
    run.progress.recall(CHECKS_PENDING) && !(dryRun && recovery.prepareAgain) ? 'prepare-again' : 'resume';
  return (await checkRelease(run, { occasion, dryRun })) ?? runRelease(run, occasion, options);
}

/** The journal's release, planned with today's config. */
export async function planStoppedRelease(
  session: Session,
  stored: StoredJournal,
  options: SelectionOptions,
): Promise<ReleaseRun> {
  const { progress } = stored;
  refuseOtherConfig(session, progress);
  const loaded = session.config.file
    ? session
    : await asJournaled(
        session,
        progress.steps.map(({ mark }) => mark),
      );
  const run = await createRun({ ...session, ...loaded }, subjectOf(progress).release, stored, options);
  return withRecords(run, renamedStepRecords(run), options);
}

async function applyRecovery(
  { run, prepareAgain, fastForwardTo }: Recovery,
  options: SelectionOptions,
): Promise<ReleaseRun> {
  if (options.dryRun) return withRecords(run, prepareAgain ? prepareAgainRecords(run) : [], options);
  if (!prepareAgain && !fastForwardTo) return withRecords(run, await restoreTags(run), options);
  const journal = run.openJournal();
  try {
    if (fastForwardTo) await fastForward(run, fastForwardTo);
    const records = prepareAgain
      ? [...prepareAgainRecords(run), ...(await takeBackPrivateSteps(run, prepareAgain))]
      : await restoreTags(run);
    await journal.write(...records);
    forgetInterruptedStep(run.session);
  } finally {
    journal.close();
  }
  const session = await reopenSession(run.session);
  const stored = session.journals.unfinished ?? refuseNoRelease(session.journals, 'resume');
  return createRun(session, subjectOf(stored.progress).release, stored, options);
}

async function withCurrentMessage(run: ReleaseRun, options: SelectionOptions): Promise<ReleaseRun> {
  const { message, records } = await currentMessage(run, options.message);
  const updated = withRecords(run, records, options);
  return message === run.plan.release.message
    ? updated
    : createRun(run.session, { ...run.plan.release, message }, updated.stored, options);
}

/** A run that was killed after its last write never said that it had succeeded, and must not be released again. */
export function justFinished({ project, journals, lock }: Session, request?: Request): Outcome | undefined {
  const progress = journals.unfinished ? undefined : journals.last?.progress;
  if (progress?.ended?.how !== 'finished' || !lock?.followsKilledRun) return undefined;
  const subject = subjectOf(progress);
  const commit = releaseCommit(progress);
  if ((request && !isSameRequest(request, subject)) || (commit && commit !== project.repository?.head))
    return undefined;
  return doneOutcome(subject.release.version, progress);
}
