import { toProblem } from '../system/problem.ts';
import type { Journal } from './journal.ts';
import type { StepProgress } from './progress.ts';
import type { Step, StepContext, Undone } from './step.ts';

export type UndoneStep = Undone & { mark: string };

/** Takes back what the steps did, last first. Stopped halfway, it can be run again. */
export async function undoSteps<Context extends StepContext>(
  steps: readonly Step<Context>[],
  journal: Journal,
  contextOf: (mark: string) => Context,
): Promise<UndoneStep[]> {
  if (!journal.progress.aborting) await journal.write({ type: 'aborting' });
  const byMark = new Map(steps.map((step) => [step.mark, step]));
  const results: UndoneStep[] = [];
  for (const { mark } of journal.progress.steps.toReversed()) {
    const progress = journal.progress.of(mark);
    const step = byMark.get(mark);
    if (step?.question || !(progress.attempted || progress.state === 'done')) continue;
    const context = contextOf(mark);
    context.signal.throwIfAborted();
    const result = await undoStep(step, progress, context);
    if (result.state === 'undone' && progress.state !== 'undone')
      await journal.write({ type: 'undone', mark, summary: result.summary });
    if (result.state !== 'untouched') results.unshift({ mark, ...result });
  }
  return results;
}

async function undoStep<Context>(
  step: Step<Context> | undefined,
  { state, summary }: StepProgress,
  context: Context,
): Promise<Undone> {
  if (state === 'undone') return { state, summary };
  if (step?.undo) return step.undo(context);
  if (state === 'done') return { state: 'stays', summary: summary ?? step?.title };
  if (!step?.isDone)
    return {
      state: 'stays',
      summary: 'it did not finish; whatever it did stays',
    };
  try {
    const verdict = await step.isDone(context);
    return verdict.state === 'done'
      ? { state: 'stays', summary: verdict.summary ?? step.title }
      : { state: 'untouched' };
  } catch (error) {
    return {
      state: 'stays',
      summary: `it may have worked (${toProblem(error).message})`,
    };
  }
}
