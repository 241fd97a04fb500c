import { readWorkingTree } from '../git/status.ts';
import { releaseCommit } from '../plugins/kit/facts.ts';
import { removeResumeFile } from '../release/foundry4/resume-file.ts';
import { journalToResume } from '../release/foundry4/take-over.ts';
import { endJournal } from '../release/journal/open.ts';
import type { Io } from '../release/project/io.ts';
import type { AbortOptions } from '../release/project/options.ts';
import type { Outcome } from '../release/project/results.ts';
import { branchDrift } from '../release/recovery/drift.ts';
import { cleanUpInterruptedStep } from '../release/recovery/interrupted-step.ts';
import { refuseNoRelease } from '../release/recovery/refusals.ts';
import { unrecordedCommitRecords } from '../release/recovery/release-commit.ts';
import { describeUndo, undoRelease } from '../release/recovery/undo-release.ts';
import { withRecords } from '../release/run/create-run.ts';
import { EXIT_CODES, failureOf, resumeAdvice, stepStatuses } from '../release/run/outcome.ts';
import type { ReleaseRun } from '../release/run/release-run.ts';
import { Problem, toProblem } from '../system/problem.ts';
import { exitCodeAfter, unlessAborted } from '../system/signals.ts';
import { planStoppedRelease } from './resume.ts';
import { withSession } from './session.ts';

/** Gives the unfinished release up, and undoes what is still local. */
export function abort({ cwd, config, yes }: AbortOptions, io: Io): Promise<Outcome> {
  return withSession({ cwd, config }, io, async (session) => {
    const { journals } = session;
    const stored = journals.unfinished ?? (await journalToResume(session)) ?? refuseNoRelease(journals, 'abort');
    const stopped = await planStoppedRelease(session, stored, {});
    const run = withRecords(stopped, await unrecordedCommitRecords(stopped), {});
    const { version } = run.plan.release;
    await refuseOtherBranch(run);
    for (const text of await describeUndo(run)) io.emit({ type: 'note', text });
    if (
      yes ||
      (await io.ask?.({
        name: 'abort',
        kind: 'confirm',
        message: `Give up the release of ${version}?`,
        default: false,
      }))
    )
      return abortRelease(run);
    return {
      state: 'paused',
      exitCode: EXIT_CODES.paused,
      steps: stepStatuses(run.progress),
      message: `The release of ${version} was not aborted, as that needs a yes.`,
      advice: 'Run `foundry abort --yes` to give it up, or `foundry resume` to finish it.',
    };
  });
}

export async function abortRelease(run: ReleaseRun): Promise<Outcome> {
  const { session } = run;
  const { io, project } = session;
  const { version } = run.plan.release;
  const journal = run.openJournal();
  try {
    await journal.write(...(await cleanUpInterruptedStep(run)).records);
    const { steps, copies } = await unlessAborted(io.signal, undoRelease(run));
    const keptEdits = project.repository
      ? (await readWorkingTree(project.repository.git, { untracked: false })).edited
      : [];
    removeResumeFile(session);
    await endJournal(session, journal, 'aborted');
    return { state: 'aborted', exitCode: 0, version, steps, keptEdits, copies };
  } catch (error) {
    await run.commands.idle();
    const failure = io.signal.aborted ? { message: 'interrupted' } : failureOf(toProblem(error), io);
    return {
      ...(io.signal.aborted
        ? { state: 'interrupted', exitCode: exitCodeAfter(io.signal) }
        : { state: 'failed', exitCode: EXIT_CODES.failed }),
      ...failure,
      message: `The abort of ${version} stopped: ${failure.message}`,
      advice: resumeAdvice(failure.advice, '`foundry abort`'),
      steps: [],
    };
  } finally {
    journal.close();
  }
}

/** Anywhere else, it would edit another branch's files and leave its own commit behind. */
async function refuseOtherBranch(run: ReleaseRun): Promise<void> {
  const { project, config } = run.session;
  const [drift] = config.git ? branchDrift(run) : [];
  if (!drift || !project.repository) return;
  const { git, branch } = project.repository;
  // A runner's detached checkout has no such branch to go to.
  if (!branch && releaseCommit(run.progress) && !(await git.commitOf(`refs/heads/${drift.was}`))) return;
  throw new Problem(
    `The release of ${run.plan.release.version} belongs to the branch ${drift.was}, and this is ${drift.is}.`,
    {
      advice: `Run \`${drift.remedy}\`, and then \`foundry abort\`.`,
    },
  );
}
