import { setTimeout as sleep } from 'node:timers/promises';
import { Problem } from './problem.ts';

const WAITS_MS = [300, 1000, 3000];
const LONGEST_WAIT_MS = 120_000;

export interface RetryOptions {
  signal?: AbortSignal;
  onRetry?(problem: Problem, waitMs: number): void;
  waitsMs?: readonly number[];
}

/** Tries again after a transient error, a few times, each after a longer wait. */
export async function withRetries<Result>(
  attempt: (isRetry: boolean) => Promise<Result>,
  { signal, onRetry, waitsMs = WAITS_MS }: RetryOptions = {},
): Promise<Result> {
  for (let tries = 0; ; tries++) {
    try {
      return await attempt(tries > 0);
    } catch (error) {
      const backoff = waitsMs[tries];
      if (!(error instanceof Problem) || !error.transient) throw error;
      const waitMs = Math.max(backoff ?? 0, error.retryAfterMs ?? 0);
      // No longer passing, so that a caller's own retries do not multiply these.
      if (backoff === undefined || waitMs > LONGEST_WAIT_MS) {
        throw new Problem(error.message, {
          advice: error.advice,
          cause: error.cause,
        });
      }
      onRetry?.(error, waitMs);
      await sleep(waitMs, undefined, { signal });
    }
  }
}
