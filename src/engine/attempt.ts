import { Problem, toProblem } from '../system/problem.ts';
import { describeRetry, withRetries } from '../system/retry.ts';
import { JournalFailure } from './journal.ts';
import { Pause, type Step, type StepContext } from './step.ts';

export interface Attempt<Context> {
  contextOf(step: Step<Context>): Context;
  /** Journals that these steps are done, with their summaries. */
  finish(done: ReadonlyMap<Step<Context>, string | undefined>): Promise<void>;
  waitsMs?: readonly number[];
}

/** Someone else's work is where this step's should go. */
class Conflict extends Problem {
  constructor(
    readonly mark: string,
    message: string,
    advice: string | undefined,
  ) {
    super(message, { advice });
  }
}

export function conflictingMark(error: unknown): string | undefined {
  return error instanceof Conflict ? error.mark : undefined;
}

/** Asks each step's `isDone` side by side, journals those that are done, and gives the others. */
export async function findUnfinished<Context>(
  steps: readonly Step<Context>[],
  attempt: Attempt<Context>,
): Promise<Step<Context>[]> {
  const answers = await Promise.allSettled(
    steps.map((step) =>
      withRetries(async () => step.isDone?.(attempt.contextOf(step)), {
        waitsMs: attempt.waitsMs,
      }),
    ),
  );
  const done = new Map<Step<Context>, string | undefined>();
  const problems: unknown[] = [];
  for (const [index, step] of steps.entries()) {
    const answer = answers[index];
    if (answer?.status !== 'fulfilled') problems.push(answer?.reason);
    else if (answer.value?.state === 'done') done.set(step, answer.value.summary);
    else if (answer.value?.state === 'conflict')
      problems.unshift(new Conflict(step.mark, answer.value.message, answer.value.advice));
  }
  await attempt.finish(done);
  if (problems.length > 0) throw problems[0];
  return steps.filter((step) => !done.has(step));
}

/** Runs steps that were journalled as started. A failure may still have worked, so `isDone` is asked after one. */
export async function runAttempts<Context extends StepContext>(
  steps: readonly Step<Context>[],
  attempt: Attempt<Context>,
): Promise<void> {
  let left = steps;
  const [first] = steps;
  if (!first) return;
  const { signal, warn } = attempt.contextOf(first);
  const tryOnce = async (isRetry: boolean): Promise<void> => {
    if (isRetry) left = await findUnfinished(left, attempt);
    let summaries: readonly (string | undefined)[];
    try {
      summaries = await runTogether(left, attempt);
    } catch (error) {
      if (signal.aborted || error instanceof JournalFailure || first.asksOnlyBefore || !first.isDone) throw error;
      left = await findUnfinished(left, attempt).catch((doubt: unknown) => {
        // Where `isDone` cannot say, the step's own failure is the cause to show.
        throw doubt instanceof Conflict || doubt instanceof JournalFailure ? doubt : error;
      });
      if (left.length > 0) throw error;
      if (!(error instanceof Pause))
        warn(`${first.mark} reported a failure, but its work is there: ${toProblem(error).message}`);
      return;
    }
    await attempt.finish(new Map(left.map((step, index) => [step, summaries[index]])));
  };
  await withRetries(tryOnce, {
    signal,
    waitsMs: attempt.waitsMs,
    onRetry: (problem, waitMs) => warn(describeRetry(problem, waitMs)),
  });
}

async function runTogether<Context>(
  steps: readonly Step<Context>[],
  { contextOf }: Attempt<Context>,
): Promise<readonly (string | undefined)[]> {
  const [first] = steps;
  if (!first) return [];
  const marks = steps.map(({ mark }) => mark);
  return first.batch ? first.batch.run(marks, contextOf(first)) : [await first.run(contextOf(first))];
}
