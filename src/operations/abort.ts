import { stepContext } from '../engine/context.ts';
import { undoSteps } from '../engine/undo.ts';
import { readWorkingTree } from '../git/status.ts';
import { removeResumeFile } from '../release/foundry4/resume-file.ts';
import { journalToResume } from '../release/foundry4/take-over.ts';
import { endJournal, openReleaseJournal } from '../release/journal/open.ts';
import { subjectOf } from '../release/journal/subject.ts';
import { makePlan } from '../release/plan/plan.ts';
import type { Io } from '../release/project/io.ts';
import type { AbortOptions } from '../release/project/options.ts';
import type { Outcome } from '../release/project/results.ts';
import { EXIT_CODES, failureOf, resumeAdvice, stepStatuses } from '../release/run/outcome.ts';
import { ReleaseRun, stepIoOf } from '../release/run/release-run.ts';
import { watchFiles } from '../release/run/watch-files.ts';
import { toProblem } from '../system/problem.ts';
import { exitCodeAfter, unlessAborted } from '../system/signals.ts';
import { withSession } from './release.ts';
import { refuseNothing, refuseOtherConfig } from './resume.ts';

/** Gives the unfinished release up, and undoes what is still local. */
export function abort({ cwd, config, yes }: AbortOptions, io: Io): Promise<Outcome> {
  return withSession({ cwd, config }, io, async (session) => {
    const { loaded, state, lock } = session;
    const stored = state.unfinished ?? (await journalToResume(session)) ?? refuseNothing(state, 'abort');
    const subject = subjectOf(stored.progress);
    const { version } = subject.release;
    refuseOtherConfig(loaded, subject);
    const run = new ReleaseRun(loaded, await makePlan(loaded, subject.release), io, lock);
    const message = `Give up the release of ${version}, and undo its unpushed commit, tag and edits?`;
    if (!yes && !(await io.ask?.({ name: 'abort', kind: 'confirm', message, default: false }))) {
      const advice = 'Run `foundry abort --yes` to give it up, or `foundry resume` to finish it.';
      return {
        state: 'paused',
        exitCode: EXIT_CODES.paused,
        steps: stepStatuses(stored.progress),
        message: `The release of ${version} was not aborted, as that needs a yes.`,
        advice,
      };
    }

    const journal = openReleaseJournal(loaded, state, stored, io);
    const { signal } = io;
    try {
      const undoable = run.plan.steps.map((step) => watchFiles(step, loaded, { force: false }));
      const stepIo = stepIoOf(io);
      const steps = await unlessAborted(
        signal,
        undoSteps(undoable, journal, (mark) =>
          run.extend(stepContext(mark, journal, journal.progress.answers, stepIo)),
        ),
      );
      const { repository } = loaded.project;
      const keptEdits = repository ? (await readWorkingTree(repository.git, { untracked: false })).edited : [];
      removeResumeFile(loaded);
      await endJournal(loaded, journal, 'aborted');
      return { state: 'aborted', exitCode: 0, version, steps, keptEdits };
    } catch (error) {
      await run.commands.idle();
      const failure = signal.aborted ? { message: 'interrupted' } : failureOf(toProblem(error), io);
      return {
        ...(signal.aborted
          ? { state: 'interrupted', exitCode: exitCodeAfter(signal) }
          : { state: 'failed', exitCode: EXIT_CODES.failed }),
        ...failure,
        message: `The abort of ${version} stopped: ${failure.message}`,
        advice: resumeAdvice(failure.advice, '`foundry abort`'),
        steps: [],
      };
    } finally {
      journal.close();
    }
  });
}
