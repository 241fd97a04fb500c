import { isPublicMark } from '../config/phases.ts';
import type { Journal } from '../engine/journal.ts';
import { runSteps, type Stop } from '../engine/runner.ts';
import type { Batch } from '../engine/step.ts';
import type { WorkContext } from '../plugins/plugin.ts';
import { toProblem } from '../system/problem.ts';
import { answerByFlag } from './answer-advice.ts';
import type { Choices } from './choices.ts';
import { writeResumeFile } from './legacy/resume-file.ts';
import type { ResumeOptions } from './options.ts';
import { doneOutcome, stoppedOutcome } from './outcome.ts';
import type { PlannedStep } from './plan.ts';
import type { Outcome } from './results.ts';
import { endJournal } from './state/open.ts';
import { guardTree } from './steps/tree-guard.ts';
import { watchFiles } from './steps/watch-files.ts';
import { audienceOf, type Workshop } from './steps/workshop.ts';

export interface Launch {
  workshop: Workshop;
  journal: Journal;
  choices: Choices;
  options: ResumeOptions;
  /** The checks have just shown that nothing of this release exists. */
  provenFresh: boolean;
}

/** Runs a release's steps as far as they go. */
export async function drive({ workshop, journal, choices, options, provenFresh }: Launch): Promise<Outcome> {
  const { site, plan, surroundings } = workshop;
  const { version } = plan.release;
  const { progress } = journal;
  announceSteps(workshop);
  try {
    const ran = await runSteps({
      steps: guardedSteps(workshop, options.force ?? false),
      journal,
      audience: audienceOf(surroundings),
      selection: choices.selection,
      answers: choices.answers,
      acceptDefaults: options.yes ?? false,
      provenFresh,
      extend: (context) => workshop.extend(context),
      idle: () => workshop.commands.idle(),
      adviseOn: (question) => answerByFlag(question, options.until),
    });
    const stop = ran.state === 'done' ? await end(workshop, journal) : ran;
    if (stop.state === 'done') return doneOutcome(version, progress);
    if (stop.state === 'failed') await writeResumeFile(site, plan, journal).catch(() => undefined);
    return { ...stoppedOutcome(stop, progress, '`foundry resume`', surroundings), version };
  } finally {
    journal.close();
  }
}

export function announceSteps({ plan: { release, steps }, surroundings }: Workshop): void {
  const { version, message } = release;
  surroundings.emit({ type: 'configured', version, message, hasShellSteps: steps.some(({ line }) => line) });
}

async function end({ site, plan }: Workshop, journal: Journal): Promise<Stop> {
  try {
    await endJournal(site, journal, 'finished');
    return { state: 'done' };
  } catch (error) {
    return { state: 'failed', mark: plan.steps.at(-1)?.mark ?? '', problem: toProblem(error) };
  }
}

function guardedSteps({ site, plan }: Workshop, force: boolean): PlannedStep[] {
  const needsNotes = site.setup.entries.some(({ plugin }) => plugin.needsHistory);
  const beforePublic = async (context: WorkContext): Promise<void> => {
    if (!force) await guardTree(site, context);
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
    if (!isPublicMark(step.mark) || step.question) return watchFiles(step, site, { force });
    return {
      ...step,
      run: (context) => beforePublic(context).then(() => step.run(context)),
      batch: step.batch && guardBatch(step.batch),
    };
  });
}
