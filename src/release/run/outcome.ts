import type { Progress } from '../../engine/progress.ts';
import type { Stop } from '../../engine/runner.ts';
import { SKIP_REASONS } from '../../engine/step-report.ts';
import { LINKS } from '../../plugins/kit/facts.ts';
import { type Problem, toProblem } from '../../system/problem.ts';
import { maskDeep } from '../../system/secrets.ts';
import { exitCodeAfter } from '../../system/signals.ts';
import type { Io } from '../project/io.ts';
import type { Failure, Outcome, StepStatus } from '../project/results.ts';

export const EXIT_CODES = { failed: 1, refused: 2, paused: 3 } as const;

/** Gives every run an outcome, and announces it. What is thrown has changed nothing, and so is a refusal. */
export async function conclude(io: Io, run: () => Promise<Outcome>, script?: string): Promise<Outcome> {
  const { signal, emit } = io;
  const outcome = await run().catch(
    (error: unknown): Outcome =>
      signal.aborted
        ? {
            state: 'interrupted',
            exitCode: exitCodeAfter(signal),
            message: 'Interrupted before any step ran.',
            steps: [],
          }
        : { state: 'refused', exitCode: EXIT_CODES.refused, ...failureOf(toProblem(error), io) },
  );
  emit({ type: 'ended', ...outcome, script });
  return maskDeep(outcome);
}

export function failureOf(problem: Problem, { verbose }: Pick<Io, 'verbose'>): Failure {
  const origin = problem.cause instanceof Error ? problem.cause : problem;
  return { message: problem.message, advice: problem.advice, stack: verbose ? origin.stack : undefined };
}

export function doneOutcome(version: string, progress: Progress): Outcome {
  return {
    state: 'done',
    exitCode: 0,
    version,
    steps: stepStatuses(progress),
    links: progress.recall<string[]>(LINKS) ?? [],
  };
}

/** The outcome of a run that ended early. `again` is the command that goes on with it. */
export function stoppedOutcome(
  stop: Exclude<Stop, { state: 'done' }>,
  progress: Progress,
  again: string,
  io: Io,
): Extract<Outcome, { mark?: string }> {
  const place = { mark: stop.mark, steps: stepStatuses(progress) };
  if (stop.state === 'until') {
    return {
      state: 'stopped',
      exitCode: 0,
      ...place,
      message: 'as --until asked',
      advice: resumeAdvice(undefined, again),
    };
  }
  const failure = failureOf(stop.problem, io);
  const exitCode = stop.state === 'interrupted' ? exitCodeAfter(io.signal) : EXIT_CODES[stop.state];
  return { state: stop.state, exitCode, ...place, ...failure, advice: resumeAdvice(failure.advice, again) };
}

/** A step's advice, followed by how to go on unless it says so itself. */
export function resumeAdvice(advice: string | undefined, again: string): string {
  if (!advice) return `Run ${again} to go on.`;
  return /foundry (resume|abort)|FOUNDRY_ANSWER_/.test(advice) ? advice : `${advice} Then run ${again}.`;
}

export function stepStatuses(progress: Progress, { running = false } = {}): StepStatus[] {
  return progress.steps.map(({ mark, title }) => {
    const { state, summary, skippedBecause } = progress.of(mark);
    return {
      mark,
      state: state === 'started' ? (running ? 'running' : 'interrupted') : state,
      summary: skippedBecause
        ? SKIP_REASONS[skippedBecause]
        : summary === undefined || summary === state
          ? title
          : summary,
    };
  });
}
