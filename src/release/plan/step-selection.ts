import { PHASES } from '../../config/phases.ts';
import { answerText, collectAnswers } from '../../engine/answers.ts';
import { matchMarks } from '../../engine/marks.ts';
import type { Progress } from '../../engine/progress.ts';
import { conditionHolds, type StepRange, scheduleSteps } from '../../engine/schedule.ts';
import type { Answer } from '../../engine/step.ts';
import { Problem } from '../../system/problem.ts';
import type { RunOptions } from '../project/options.ts';
import type { Plan, PlannedStep } from './plan.ts';

/** A run's options, checked against its plan. */
export interface StepSelection {
  selection: StepRange;
  answers: Map<string, Answer>;
  /** The steps that are left to run, as far as the answers so far tell; those after `until` too. */
  pending: PlannedStep[];
}

export function selectSteps(
  plan: Plan,
  progress: Progress,
  options: RunOptions,
  { rewind = false } = {},
): StepSelection {
  const { steps } = plan;
  const selection: StepRange = {
    from: options.from === undefined ? undefined : positionOf(options.from, plan),
    until: options.until === undefined ? undefined : positionOf(options.until, plan),
    skip: new Set(options.skip?.flatMap((mark) => marksOf(mark, plan))),
    rewind: rewind && options.from !== undefined,
  };
  if ((selection.until ?? steps.length) < (selection.from ?? 0)) {
    throw new Problem(`"${options.until}" comes before "${options.from}", so no step would run.`, {
      advice: '`foundry commands` lists the marks in their order.',
    });
  }
  const answers = collectAnswers(
    steps.flatMap(({ question }) => question ?? []),
    options.answers ?? {},
  );
  const { toRun } = scheduleSteps(steps, progress, selection);
  for (const step of steps) if (!toRun.has(step.mark)) refuseOtherAnswer(step, answers, progress);
  const known = new Map([...(selection.rewind ? [] : progress.answers), ...answers]);
  const mayRun = (step: PlannedStep): boolean =>
    toRun.has(step.mark) &&
    (Object.keys(step.when ?? {}).some((name) => !known.has(name)) || conditionHolds(step, known));
  return { selection, answers, pending: steps.filter(mayRun) };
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
  return plan.steps.filter(({ phase }) => PHASES.indexOf(phase) < place).length;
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
