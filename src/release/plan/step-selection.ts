import { PHASES } from '../../config/phases.ts';
import { answerText, collectAnswers } from '../../engine/answers.ts';
import { matchMarks } from '../../engine/marks.ts';
import type { Progress } from '../../engine/progress.ts';
import { conditionHolds, type StepRange, scheduleSteps } from '../../engine/schedule.ts';
import type { Answer } from '../../engine/step.ts';
import { Problem } from '../../system/problem.ts';
import { STALE_STEPS } from '../journal/recovery-facts.ts';
import type { ResumeOptions } from '../project/options.ts';
import type { Plan } from './plan.ts';
import { isBuildStep, type PlannedStep } from './planned-step.ts';

/** With `rewind`, the finished steps from `from` on run again. */
export type SelectionOptions = ResumeOptions & { rewind?: boolean };

/** A run's options, checked against its plan. */
export interface StepSelection {
  range: StepRange;
  answers: Map<string, Answer>;
  /** The steps that are left to run, as far as the answers so far tell; those after `until` too. */
  pending: PlannedStep[];
}

export function selectSteps(plan: Plan, progress: Progress, options: SelectionOptions): StepSelection {
  const { steps } = plan;
  const range: StepRange = {
    from: options.from === undefined ? undefined : positionOf(options.from, plan),
    until: options.until === undefined ? undefined : stopPosition(options.until, plan),
    skip: new Set(options.skip?.flatMap((mark) => marksOf(mark, plan))),
    required: requiredSteps(plan, progress),
    rewind: options.rewind && options.from !== undefined,
  };
  if (steps.slice(range.until ?? steps.length, range.from ?? 0).some(({ phase }) => phase !== 'pack')) {
    throw new Problem(`"${options.until}" comes before "${options.from}", so no step would run.`, {
      advice: '`foundry commands` lists the marks in their order.',
    });
  }
  const answers = collectAnswers(
    steps.flatMap(({ question }) => question ?? []),
    options.answers ?? {},
  );
  const { toRun } = scheduleSteps(steps, progress, range);
  for (const step of steps) if (!toRun.has(step.mark)) refuseOtherAnswer(step, answers, progress);
  const known = new Map([...(range.rewind ? [] : progress.answers), ...answers]);
  const mayRun = (step: PlannedStep): boolean =>
    toRun.has(step.mark) &&
    (Object.keys(step.when ?? {}).some((name) => !known.has(name)) || conditionHolds(step, known));
  const pending = steps.filter(mayRun);
  refuseSkippedPacking(pending, range.skip);
  return { range, answers, pending };
}

/** No starting mark may pass over a step that has to be done again, as its old output would be released. */
function requiredSteps({ steps }: Plan, progress: Progress): Set<string> {
  const builds = steps.some(({ packing }) => packing) ? steps.filter(isBuildStep).map(({ mark }) => mark) : [];
  return new Set([
    ...(progress.recall<string[]>(STALE_STEPS) ?? []),
    ...builds.filter((mark) => progress.wasEverDone(mark)),
  ]);
}

function marksOf(wanted: string, { everyStep }: Plan): string[] {
  const marks = everyStep.map(({ mark }) => mark);
  const isPhase = PHASES.some((phase) => phase === wanted);
  return isPhase ? marks.filter((mark) => mark.startsWith(`${wanted}:`)) : matchMarks(wanted, marks);
}

/** Where a mark stands among the steps. A phase with no step in this release still has its place. */
function positionOf(wanted: string, plan: Plan): number {
  const [first] = marksOf(wanted, plan);
  const exact = plan.steps.findIndex(({ mark }) => mark === first);
  if (exact >= 0) return exact;
  const place = PHASES.findIndex((phase) => phase === (first ?? wanted).split(':')[0]);
  const next = plan.steps.findIndex(({ phase }) => phase !== 'pack' && PHASES.indexOf(phase) >= place);
  return next < 0 ? plan.steps.length : next;
}

/** A run that stops before a public phase also stops before the packing for it. */
function stopPosition(wanted: string, plan: Plan): number {
  const position = positionOf(wanted, plan);
  if (!PHASES.some((phase) => phase === wanted)) return position;
  return plan.steps.slice(0, position).findLastIndex(({ phase }) => phase !== 'pack') + 1;
}

function refuseSkippedPacking(pending: readonly PlannedStep[], skip: ReadonlySet<string> | undefined): void {
  const step = pending.find(({ mark, packing }) => packing && skip?.has(mark));
  if (!step) return;
  throw new Problem(`${step.mark} cannot be skipped by itself, as its upload sends what it packs.`, {
    advice: `Skip the upload with \`--skip publish:${step.entry.name}\`, and the packing is left out too.`,
  });
}

function refuseOtherAnswer(
  { question, mark }: PlannedStep,
  given: ReadonlyMap<string, Answer>,
  progress: Progress,
): void {
  const [was, is] = question ? [progress.answers.get(question.name), given.get(question.name)] : [];
  if (was === undefined || is === undefined || was === is || progress.of(mark).state !== 'done') return;
  throw new Problem(`The prompt "${question?.name}" was answered with "${answerText(was)}", not "${answerText(is)}".`, {
    advice: `Leave the answer out. Or go back to the prompt with \`foundry resume ${mark}\`, which runs the later steps again.`,
  });
}
