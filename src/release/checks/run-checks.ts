import type { Check, CheckContext } from '../../plugins/kit/plugin.ts';
import { toProblem } from '../../system/problem.ts';
import { count } from '../../system/words.ts';
import type { CheckResult } from '../project/events.ts';
import type { Io } from '../project/io.ts';
import type { Outcome } from '../project/results.ts';
import { EXIT_CODES } from '../run/outcome.ts';
import type { Draft } from './draft.ts';

/** Runs all checks side by side. A dry run leaves out the user's own lines. */
export async function runChecks(
  checks: readonly Check[],
  draft: Draft,
  { emit, signal }: Io,
  { dryRun = false } = {},
): Promise<CheckResult[]> {
  if (checks.length === 0) return [];
  emit({ type: 'checking', titles: checks.map(({ title }) => title) });
  const running = new Map<Check, string | undefined>();
  const showSlowest = (): void => {
    const [check, lastLine] = [...running].find(([{ runsUserCode }]) => runsUserCode) ?? [...running][0] ?? [];
    if (check) emit({ type: 'check-running', title: check.title, lastLine });
  };
  const run = async (check: Check): Promise<CheckResult> => {
    const onOutput = (text: string): void => {
      running.set(
        check,
        text
          .split(/[\r\n]/)
          .findLast((line) => line.trim())
          ?.trim() ?? running.get(check),
      );
      showSlowest();
    };
    running.set(check, undefined);
    if (check.runsUserCode) showSlowest();
    const result = await runCheck(check, { ...draft, run: (command) => draft.run(command, onOutput) });
    running.delete(check);
    showSlowest();
    return result;
  };
  // The user's own lines take turns, because one may build what the next one tests.
  let turn: Promise<unknown> = Promise.resolve();
  const results = await Promise.all(
    checks.map((check): CheckResult | Promise<CheckResult> => {
      if (!check.runsUserCode) return run(check);
      if (dryRun) return { title: check.title, state: 'left-out', detail: 'not run in a dry run' };
      const result = turn.then(() => run(check));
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
