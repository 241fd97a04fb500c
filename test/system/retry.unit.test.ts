import { afterEach, expect, test, vi } from 'vitest';
import { Problem } from '../../src/system/problem.ts';
import { describeRetry, withRetries } from '../../src/system/retry.ts';

vi.mock('node:timers/promises', () => ({ setTimeout: async () => undefined }));
afterEach(() => vi.unstubAllEnvs());

const MINUTE = 60_000;
const busy = (retryAfterMs?: number): Problem => new Problem('busy', { transient: true, retryAfterMs });

/** The waits that are made for these failures, and then how it ends. */
async function story(failures: Problem[], isShown = true): Promise<(number | string)[]> {
  const waits: number[] = [];
  const attempt = async (): Promise<string> => (failures.length > 0 ? Promise.reject(failures.shift()) : 'done');
  const end = await withRetries(attempt, isShown ? { onRetry: (_problem, waitMs) => waits.push(waitMs) } : {}).catch(
    (problem: Problem) => (problem.transient ? 'still transient' : (problem.advice ?? problem.message)),
  );
  return [...waits, end];
}

test('a transient error gets three more tries, and another error none', async () => {
  expect(await story([busy(), busy(), busy(), busy()])).toEqual([300, 1000, 3000, 'busy']);
  expect(await story([new Problem('no')])).toEqual(['no']);
});

test('a wait that the server names is kept, and uses up no try', async () => {
  expect(await story([busy(), busy(), busy(10 * MINUTE), busy()])).toEqual([300, 1000, 10 * MINUTE, 3000, 'done']);
});

test('named waits end at the limit, which the advice states', async () => {
  expect(await story([busy(10 * MINUTE), busy(10 * MINUTE)])).toEqual([
    10 * MINUTE,
    'The server asks to wait 10 min. foundry waits 15 min at most (FOUNDRY_RATE_LIMIT_WAIT, in seconds).',
  ]);
  expect(await story(Array.from({ length: 9 }, () => busy(1000)))).toEqual([1000, 1000, 1000, 1000, 1000, 'busy']);
  vi.stubEnv('FOUNDRY_RATE_LIMIT_WAIT', '3600');
  expect(await story([busy(50 * MINUTE)])).toEqual([50 * MINUTE, 'done']);
});

test('a long wait that nobody would see is not made', async () => {
  expect(await story([busy(3 * MINUTE)], false)).toEqual([expect.stringContaining('2 min at most.')]);
});

test('a long wait is shown with its end', () => {
  expect(describeRetry(busy(), 300)).toBe('busy; trying again in 0.3 s.');
  expect(describeRetry(busy(), 10 * MINUTE)).toMatch(/^busy; trying again in 10 min, at \d\d:\d\d:\d\d\.$/);
});
