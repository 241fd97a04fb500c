import { isPublicMark } from '../../config/phases.ts';
import { quoteWord } from '../../system/command.ts';
import { once } from '../../system/once.ts';
import { Problem, toProblem } from '../../system/problem.ts';
import { STALE_STEPS } from '../journal/recovery-facts.ts';
import { isBuildStep, type PlannedStep, readsFiles } from '../plan/planned-step.ts';
import { recordingBuildOutput } from './pack/build-output.ts';
import type { ReleaseRun } from './release-run.ts';
import { recordSource } from './source.ts';
import { recordingTrackedFiles } from './tracked-files.ts';
import { requireReleasedFiles } from './tree-guard.ts';
import { requireVersionInCommit, requireVersionInFiles } from './version-guard.ts';

/** Puts the rules that hold for every plugin around its steps. */
export function guardSteps(run: ReleaseRun, { force }: { force: boolean }): PlannedStep[] {
  const { session, plan, progress } = run;
  const needsNotes = session.config.entries.some(({ plugin }) => plugin.needsHistory);
  const stale = progress.recall<string[]>(STALE_STEPS) ?? [];
  const versionInFiles = once(() => requireVersionInFiles(run));
  return plan.steps.map((step) => {
    if (step.question) return step;
    return {
      ...(step.packing ? pointingToSkippedBuild(run, step) : watchUserCode(run, step)),
      // Its `done` line would answer for the earlier build.
      isDone: step.runsUserCode && stale.includes(step.mark) ? undefined : step.isDone,
      // Only the user's own code can take back what a step has just confirmed.
      confirmedAtEnd: step.confirmedAtEnd && (progress.isSettled(step.mark) || hasUserCodeAfter(plan.steps, step)),
      async before(context) {
        if (step.phase === 'update-files') return;
        if (step.phase === 'commit' || !session.config.git?.commit) await versionInFiles();
        else await requireVersionInCommit(run, context);
        if (!isPublicMark(step.mark)) return;
        if (readsFiles(step, plan.steps)) {
          if (force && step.runsUserCode) await requireVersionInFiles(run);
          else await requireReleasedFiles(session, context, { canForce: step.runsUserCode === true });
        }
        // Into the journal now, as another machine may lack the history.
        if (needsNotes) for (const target of plan.release.targets) await context.notes(target);
      },
    };
  });
}

function hasUserCodeAfter(steps: readonly PlannedStep[], step: PlannedStep): boolean {
  return steps.slice(steps.indexOf(step) + 1).some(({ runsUserCode, question }) => runsUserCode || question);
}

/** A line of the user's may write anything, so what it wrote is found by looking. */
function watchUserCode(run: ReleaseRun, step: PlannedStep): PlannedStep {
  if (!step.runsUserCode) return step;
  return {
    ...step,
    async run(context) {
      const work = (): Promise<string | undefined> => recordingBuildOutput(run, step, () => step.run(context));
      const summary = await (isBuildStep(step) ? recordingTrackedFiles(run.session, context, work) : work());
      if (!isPublicMark(step.mark)) await recordSource(run, context);
      return summary;
    },
  };
}

/** A build that was left out is the likeliest cause of a package that cannot be packed. */
function pointingToSkippedBuild({ plan, progress }: ReleaseRun, step: PlannedStep): PlannedStep {
  const explain = (error: unknown): never => {
    const build = plan.steps.find(
      (other) => isBuildStep(other) && ['asked', 'before-start'].includes(progress.of(other.mark).skippedBecause ?? ''),
    );
    if (!build) throw error;
    const { message, advice = '' } = toProblem(error);
    throw new Problem(message, {
      advice: `${advice} ${build.mark} was left out: \`foundry resume ${quoteWord(build.mark)}\` runs it.`.trim(),
      cause: error,
    });
  };
  return { ...step, run: (context) => step.run(context).catch(explain) };
}
