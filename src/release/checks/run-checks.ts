import type { Check, CheckContext } from '../../plugins/kit/plugin.ts';
import { toProblem } from '../../system/problem.ts';
import { count } from '../../system/words.ts';
import type { CheckResult } from '../project/events.ts';
import type { Io } from '../project/io.ts';
import type { Outcome } from '../project/results.ts';
import { EXIT_CODES } from '../run/outcome.ts';

/** Runs all checks side by side. A dry run leaves out the user's own lines. */
export async function runChecks(
  checks: readonly Check[],
  context: CheckContext,
  { emit, signal }: Io,
  { dryRun = false } = {},
): Promise<CheckResult[]> {
  if (checks.length === 0) return [];
  emit({ type: 'checking', titles: checks.map(({ title }) => title) });
  // The user's own lines take turns, because one may build what the next one tests.
  let turn: Promise<unknown> = Promise.resolve();
  const results = await Promise.all(
    checks.map((check): CheckResult | Promise<CheckResult> => {
      if (!check.runsUserCode) return runCheck(check, context);
      if (dryRun) return { title: check.title, state: 'left-out', detail: 'not run in a dry run' };
      const result = turn.then(() => runCheck(check, context));
      turn = result;
      return result;
    }),
  );
  signal.throwIfAborted();
  return results;
}

/** The refusal that these results call for, if any. */
export function refusalFor(results: readonly CheckResult[], consequence = 'Nothing was changed.'): Outcome | undefined {
  const failed = results.filter(({ state }) => state === 'failed').length;
  if (failed === 0) return undefined;
  return {
    state: 'refused',
    exitCode: EXIT_CODES.refused,
    message: `${count(failed, 'check')} failed. ${consequence}`,
  };
}

async function runCheck({ title, run }: Check, context: CheckContext): Promise<CheckResult> {
  try {
    const finding = await run(context);
    return typeof finding === 'object'
      ? { title, state: 'warned', detail: finding.warning }
      : { title, state: 'passed', detail: finding };
  } catch (error) {
    const { message, advice } = toProblem(error);
    return { title, state: 'failed', detail: message, advice };
  }
}
