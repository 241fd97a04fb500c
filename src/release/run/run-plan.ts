import { isPublicMark } from '../../config/phases.ts';
import type { Journal } from '../../engine/journal.ts';
import { runSteps, type Stop } from '../../engine/runner.ts';
import type { Batch } from '../../engine/step.ts';
import type { WorkContext } from '../../plugins/kit/plugin.ts';
import { toProblem } from '../../system/problem.ts';
import { writeResumeFile } from '../foundry4/resume-file.ts';
import { endJournal } from '../journal/open.ts';
import type { PlannedStep } from '../plan/planned-step.ts';
import type { StepSelection } from '../plan/step-selection.ts';
import type { ResumeOptions } from '../project/options.ts';
import type { Outcome } from '../project/results.ts';
import { answerByFlag } from './answer-advice.ts';
import { doneOutcome, stoppedOutcome } from './outcome.ts';
import { type ReleaseRun, stepIoOf } from './release-run.ts';
import { requireReleasedFiles } from './tree-guard.ts';
import { watchFiles } from './watch-files.ts';

export interface Launch {
  run: ReleaseRun;
  journal: Journal;
  choices: StepSelection;
  options: ResumeOptions;
  /** The checks have just shown that nothing of this release exists. */
  provenFresh: boolean;
}

/** Runs a release's steps as far as they go. */
export async function runPlan({ run, journal, choices, options, provenFresh }: Launch): Promise<Outcome> {
  const { loaded, plan, io } = run;
  const { version } = plan.release;
  const { progress } = journal;
  announceSteps(run);
  try {
    const ran = await runSteps({
      steps: guardedSteps(run, options.force ?? false),
      journal,
      io: stepIoOf(io),
      selection: choices.selection,
      answers: choices.answers,
      acceptDefaults: options.yes ?? false,
      provenFresh,
      extend: (context) => run.extend(context),
      idle: () => run.commands.idle(),
      adviseOn: (question) => answerByFlag(question, options.until),
    });
    const stop = ran.state === 'done' ? await end(run, journal) : ran;
    if (stop.state === 'done') return doneOutcome(version, progress);
    if (stop.state === 'failed') await writeResumeFile(loaded, plan, journal).catch(() => undefined);
    return { ...stoppedOutcome(stop, progress, '`foundry resume`', io), version };
  } finally {
    journal.close();
  }
}

export function announceSteps({ plan: { release, steps }, io }: ReleaseRun): void {
  const { version, message } = release;
  io.emit({ type: 'configured', version, message, hasShellSteps: steps.some(({ line }) => line) });
}

async function end({ loaded, plan }: ReleaseRun, journal: Journal): Promise<Stop> {
  try {
    await endJournal(loaded, journal, 'finished');
    return { state: 'done' };
  } catch (error) {
    return { state: 'failed', mark: plan.steps.at(-1)?.mark ?? '', problem: toProblem(error) };
  }
}

function guardedSteps({ loaded, plan }: ReleaseRun, force: boolean): PlannedStep[] {
  const needsNotes = loaded.config.entries.some(({ plugin }) => plugin.needsHistory);
  const beforePublic = async (context: WorkContext): Promise<void> => {
    if (!force) await requireReleasedFiles(loaded, context, { forPacking: false });
    // Into the journal now, as another machine may lack the history.
    if (needsNotes) for (const target of plan.release.targets) await context.notes(target);
  };
  const batches = new Map<Batch<WorkContext>, Batch<WorkContext>>();
  const guardBatch = (batch: Batch<WorkContext>): Batch<WorkContext> => {
    const guarded = batches.get(batch) ?? {
      run: (marks, context) => beforePublic(context).then(() => batch.run(marks, context)),
    };
    batches.set(batch, guarded);
    return guarded;
  };
  return plan.steps.map((step) => {
    if (!isPublicMark(step.mark) || step.question) return watchFiles(step, loaded, { force });
    return {
      ...step,
      run: (context) => beforePublic(context).then(() => step.run(context)),
      batch: step.batch && guardBatch(step.batch),
    };
  });
}
