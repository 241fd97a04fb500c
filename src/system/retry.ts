import { setTimeout as sleep } from 'node:timers/promises';
import { Problem } from './problem.ts';

const WAITS_MS = [300, 1000, 3000];
/** crates.io makes a new crate wait ten minutes, which is the longest of the usual limits. */
const RATE_LIMIT_WAIT_SECONDS = 900;
/** A long wait that nobody is told of looks like a hang. */
const LONGEST_SILENT_WAIT_MS = 120_000;
const MOST_NAMED_WAITS = 5;

export interface RetryOptions {
  signal?: AbortSignal;
  /** Shows the wait. Without it, a rate limit is waited for two minutes at most. */
  onRetry?(problem: Problem, waitMs: number): void;
  waitsMs?: readonly number[];
}

/**
 * Tries again after a transient error, a few times, each after a longer wait. A wait that the server names is kept,
 * and is not one of those few, until such waits add up to `FOUNDRY_RATE_LIMIT_WAIT` seconds.
 */
export async function withRetries<Result>(
  attempt: (isRetry: boolean) => Promise<Result>,
  { signal, onRetry, waitsMs = WAITS_MS }: RetryOptions = {},
): Promise<Result> {
  const limitMs = Math.min(rateLimitWaitMs(), onRetry ? Number.POSITIVE_INFINITY : LONGEST_SILENT_WAIT_MS);
  const backoffs = [...waitsMs];
  const namedWaits: number[] = [];
  for (let isRetry = false; ; isRetry = true) {
    try {
      return await attempt(isRetry);
    } catch (error) {
      if (!(error instanceof Problem) || !error.transient) throw error;
      const named = error.retryAfterMs ?? 0;
      const isNamed = named > (backoffs[0] ?? 0);
      if (isNamed) namedWaits.push(named);
      if (namedWaits.reduce((sum, wait) => sum + wait, 0) > limitMs) throw waitTooLong(error, named, limitMs);
      const waitMs = isNamed ? named : backoffs.shift();
      if (waitMs === undefined || namedWaits.length > MOST_NAMED_WAITS) throw lasting(error, error.advice);
      onRetry?.(error, waitMs);
      await sleep(waitMs, undefined, { signal });
    }
  }
}

/** The line that shows a wait. */
export function describeRetry({ message }: Problem, waitMs: number): string {
  const until = waitMs < 60_000 ? '' : `, at ${new Date(Date.now() + waitMs).toTimeString().slice(0, 8)}`;
  return `${message}; trying again in ${describeWait(waitMs)}${until}.`;
}

function describeWait(waitMs: number): string {
  return waitMs < 120_000 ? `${Math.round(waitMs / 100) / 10} s` : `${Math.ceil(waitMs / 60_000)} min`;
}

function rateLimitWaitMs(): number {
  const seconds = Number.parseFloat(process.env.FOUNDRY_RATE_LIMIT_WAIT ?? '');
  return (seconds >= 0 ? seconds : RATE_LIMIT_WAIT_SECONDS) * 1000;
}

function waitTooLong(problem: Problem, waitMs: number, limitMs: number): Problem {
  const when = problem.advice ?? `The server asks to wait ${describeWait(waitMs)}.`;
  const setting = limitMs === rateLimitWaitMs() ? ' (FOUNDRY_RATE_LIMIT_WAIT, in seconds)' : '';
  return lasting(problem, `${when} foundry waits ${describeWait(limitMs)} at most${setting}.`);
}

/** No longer transient, so that a caller's own retries do not multiply these. */
function lasting({ message, cause }: Problem, advice: string | undefined): Problem {
  return new Problem(message, { advice, cause });
}
