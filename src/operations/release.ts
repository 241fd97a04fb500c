import { withoutFirstUploads } from '../detect/uploads.ts';
import { habitChecks } from '../detect/warnings.ts';
import type { Release } from '../plugins/kit/plugin.ts';
import { readResumeFile } from '../release/foundry4/resume-file.ts';
import { isSameRequest, type Request, requestOf, subjectOf } from '../release/journal/subject.ts';
import { isCommitStep } from '../release/plan/planned-step.ts';
import { chooseRelease } from '../release/plan/versions/choose-release.ts';
import type { Io } from '../release/project/io.ts';
import { requireEntries } from '../release/project/loaded-project.ts';
import type { ReleaseOptions } from '../release/project/options.ts';
import type { Outcome } from '../release/project/results.ts';
import { earlierCommitRecords } from '../release/recovery/adopt.ts';
import { createRun, newJournal, withRecords } from '../release/run/create-run.ts';
import type { ReleaseRun } from '../release/run/release-run.ts';
import type { Session } from '../release/run/session.ts';
import { Problem } from '../system/problem.ts';
import { unlessAborted } from '../system/signals.ts';
import { checkBeforePicking } from './early-checks.ts';
import { checkRelease, runRelease } from './pipeline.ts';
import { justFinished, resumeRelease } from './resume.ts';
import { withSession } from './session.ts';

/** Begins a release, or goes on with the unfinished one of the same request. */
export function release(options: ReleaseOptions, io: Io): Promise<Outcome> {
  return withSession(options, io, async (session) => {
    const request = requestOf(options);
    if (options.pr) return (await import('./pull-request/index.ts')).releaseByPullRequest(session, request, options);
    if (isUnfinished(session, request)) return resumeRelease(session, options);
    return justFinished(session, request) ?? startRelease(session, request, options);
  });
}

async function startRelease(opened: Session, request: Request, options: ReleaseOptions): Promise<Outcome> {
  const { io } = opened;
  const { dryRun } = options;
  requireEntries(opened);
  const isDetected = opened.config.file === undefined;
  const session = isDetected ? { ...opened, ...(await withoutFirstUploads(opened)) } : opened;
  if (isDetected) io.emit({ type: 'detected', releaseCommands: session.config.entries.map(({ type }) => type) });

  const picks = request.version === undefined && io.isInteractive;
  const refusal = picks && !dryRun && (await checkBeforePicking(session, request, options));
  if (refusal) return refusal;

  const { release, explanation } = await unlessAborted(
    io.signal,
    chooseRelease(session, request, io, { fetch: !dryRun }),
  );
  if (!release) return { state: 'nothing-to-release', exitCode: 0, explanation };

  const run = await planNewRelease(session, request, release, options);
  const { version, targets } = release;
  io.emit({ type: 'planned', purpose: dryRun ? 'dry-run' : 'release', version, targets, explanation });

  const needsConfirming = isDetected || picks;
  const moreChecks = habitChecks(session, release);
  const ended = await checkRelease(run, { occasion: 'start', dryRun, showSteps: needsConfirming, moreChecks });
  if (ended) return ended;
  if (needsConfirming && !options.yes) await confirmPlan(session, version);
  return runRelease(run, 'start', options);
}

export async function planNewRelease(
  session: Session,
  request: Request,
  release: Release,
  options: ReleaseOptions,
): Promise<ReleaseRun> {
  const run = await createRun(session, release, newJournal(session, request, release), options);
  const isCommitted = options.from !== undefined && !run.selection.pending.some(isCommitStep);
  return isCommitted ? withRecords(run, await earlierCommitRecords(run), options) : run;
}

/** Whether the unfinished release is this request's. Another one is in the way. */
function isUnfinished(session: Session, request: Request): boolean {
  const { unfinished, location } = session.journals;
  const subject = unfinished && subjectOf(unfinished.progress);
  const version = subject ? subject.release.version : readResumeFile(session)?.version;
  if (version === undefined) return false;
  if (subject ? isSameRequest(request, subject) : version === request.version?.replace(/^v/, '')) return true;
  if (location === 'ended-elsewhere') return false;
  throw new Problem(`The release of ${version} is unfinished, and this is another request.`, {
    advice: 'Finish it with `foundry resume`, or give it up with `foundry abort`.',
  });
}

async function confirmPlan({ io: { ask }, config }: Session, version: string): Promise<void> {
  if (
    await ask?.({
      name: config.file ? 'confirm' : 'detected',
      kind: 'confirm',
      message: `Release ${version} this way?`,
    })
  )
    return;
  const init = config.file ? undefined : '`foundry init` writes it to a .foundryrc that you can edit.';
  if (ask) throw new Problem('Nothing was changed.', { advice: init });
  throw new Problem('There is no config, and no terminal on which to confirm this plan.', {
    advice: `Add --yes to accept it. ${init}`,
  });
}
