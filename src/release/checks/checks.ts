import { changesFile } from '../../edits/file-edit.ts';
import type { Check, CheckContext, EarlierStep } from '../../plugins/kit/plugin.ts';
import { pathFrom } from '../../system/paths.ts';
import { toProblem } from '../../system/problem.ts';
import { count, listSome } from '../../system/words.ts';
import type { Plan } from '../plan/plan.ts';
import type { PlannedStep } from '../plan/planned-step.ts';
import type { StepSelection } from '../plan/step-selection.ts';
import type { CheckResult } from '../project/events.ts';
import type { Io } from '../project/io.ts';
import type { Outcome } from '../project/results.ts';
import { EXIT_CODES } from '../run/outcome.ts';
import type { Draft } from './draft.ts';

/** The checks that bear on a run. */
export function selectChecks(
  plan: Plan,
  { pending, selection }: StepSelection,
  draft: Draft,
  { resuming = false } = {},
): Check[] {
  const startsLate =
    plan.steps.slice(0, selection.from ?? 0).some(({ phase }) => phase === 'commit') ||
    ['pack', 'register', 'publish'].includes(plan.steps[selection.from ?? -1]?.phase ?? '');
  const bearing = plan.checks.filter(({ entry, phase, scope }) => {
    const hasSteps = (steps: readonly PlannedStep[]): boolean =>
      steps.some((step) => step.entry === entry && (phase === undefined || step.phase === phase));
    if (resuming ? scope !== 'every-run' : scope === 'unreleased' && startsLate) return false;
    // An entry with no steps at all is there for its check alone.
    return hasSteps(pending) || (phase === undefined && !hasSteps(plan.everyStep));
  });
  const checks = bearing.map((check) => withEarlierSteps(check, pending));
  return resuming ? checks : [...checks, ...pending.flatMap((step) => editCheck(step, draft))];
}

/** Runs all checks side by side, and shows every result at once. */
export async function runChecks(
  checks: readonly Check[],
  context: CheckContext,
  { emit }: Io,
  { userCode = true } = {},
): Promise<CheckResult[]> {
  if (checks.length === 0) return [];
  emit({ type: 'checking', titles: checks.map(({ title }) => title) });
  // The user's own lines take turns, because one may build what the next one tests.
  let turn: Promise<unknown> = Promise.resolve();
  return Promise.all(
    checks.map((check): CheckResult | Promise<CheckResult> => {
      if (!check.runsUserCode) return runCheck(check, context);
      if (!userCode) return { title: check.title, state: 'left-out', detail: 'not run in a dry run' };
      const result = turn.then(() => runCheck(check, context));
      turn = result;
      return result;
    }),
  );
}

/** The refusal that these results call for, if any. */
export function refusalFor(results: readonly CheckResult[]): Outcome | undefined {
  const failed = results.filter(({ state }) => state === 'failed').length;
  if (failed === 0) return undefined;
  return {
    state: 'refused',
    exitCode: EXIT_CODES.refused,
    message: `${count(failed, 'check')} failed. Nothing was changed.`,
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

function withEarlierSteps(check: Plan['checks'][number], pending: readonly PlannedStep[]): Check {
  const own = pending.findIndex(({ entry, phase }) => entry === check.entry && phase === (check.phase ?? phase));
  const earlier = pending.slice(0, Math.max(0, own)).flatMap((step): EarlierStep | [] => {
    if (step.phase === 'pack') return [];
    const kind = step.runsUserCode || step.question ? 'user' : step.edits ? 'edit' : 'built-in';
    return { type: step.entry.type, phase: step.phase, kind };
  });
  return { ...check, run: (context) => check.run(context, earlier) };
}

function editCheck({ mark, edits }: PlannedStep, draft: Draft): Check[] {
  if (!edits) return [];
  const run = async (): Promise<string> => {
    const paths = (await edits(draft)).filter(changesFile).map(({ path }) => pathFrom(draft.directory, path));
    return listSome(paths) || 'nothing to change';
  };
  return [{ title: `${mark} can make its edits`, run }];
}
