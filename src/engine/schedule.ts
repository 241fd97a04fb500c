import type { Progress } from './progress.ts';
import type { JournalRecord } from './record.ts';
import type { Step } from './step.ts';

/** What the user asked of this run, as positions in the list of steps. */
export interface StepRange {
  from?: number;
  /** Finished steps from `from` on run again. */
  rewind?: boolean;
  /** The run stops before this step. */
  until?: number;
  skip?: ReadonlySet<string>;
  /** Steps whose earlier result no longer holds. They run wherever the run starts, and can be skipped only once they have failed. */
  required?: ReadonlySet<string>;
}

export interface Schedule {
  /** What the selection changes in the journal. */
  records: JournalRecord[];
  /** The marks of the steps that are still to run. */
  toRun: Set<string>;
}

type Outline = Pick<Step, 'mark' | 'always' | 'when' | 'question' | 'readsAnswers' | 'neededBy'>;

/** Decides which steps a run takes. It goes backwards, because a prompt is needed only by what follows it. */
export function scheduleSteps(steps: readonly Outline[], progress: Progress, selection: StepRange): Schedule {
  const { from = 0, rewind = false, skip = new Set<string>(), required } = selection;
  const records: JournalRecord[] = [];
  const later: Outline[] = [];
  for (const [index, step] of [...steps.entries()].reverse()) {
    const { mark, question } = step;
    const { state, skippedBecause } = progress.of(mark);
    const settled = progress.isSettled(mark);
    const declined = skippedBecause === 'asked' && !(rewind && index === from);
    if (step.neededBy) {
      const needing = new Set(step.neededBy);
      if (!later.some((other) => needing.has(other.mark))) {
        const why = step.neededBy.some((other) => skip.has(other)) ? 'asked' : 'before-start';
        if (!settled) records.push({ type: 'skipped', mark, why });
      } else if (state !== 'done' || (rewind && index >= from)) {
        if (settled) records.push({ type: 'reset', mark });
        later.push(step);
      }
    } else if (required?.has(mark) && !settled && !(skip.has(mark) && state === 'failed')) {
      later.push(step);
    } else if (skip.has(mark) || declined) {
      if (!settled) records.push({ type: 'skipped', mark, why: 'asked' });
    } else if (index >= from && (rewind || !settled)) {
      if (settled) records.push({ type: 'reset', mark });
      if (rewind && question && progress.answers.has(question.name))
        records.push({ type: 'answer', name: question.name, value: null });
      later.push(step);
    } else if (later.length > 0 && (step.always || isAnswerMissed(step, state === 'done', later, progress))) {
      later.push(step);
    } else if (!settled) {
      records.push({ type: 'skipped', mark, why: 'before-start' });
    }
  }
  return {
    records: records.reverse(),
    toRun: new Set(later.map(({ mark }) => mark)),
  };
}

function isAnswerMissed(
  { question }: Outline,
  wasAnswered: boolean,
  later: readonly Outline[],
  progress: Progress,
): boolean {
  if (!question || progress.answers.has(question.name)) return false;
  // Answered but not in the journal: a secret.
  if (wasAnswered) return true;
  return later.some(
    (step) => (step.when && question.name in step.when) || (step.readsAnswers && question.kind !== 'confirm'),
  );
}

export function conditionHolds({ when = {} }: Pick<Step, 'when'>, answers: ReadonlyMap<string, unknown>): boolean {
  return Object.entries(when).every(([name, wanted]) => [wanted].flat().some((value) => value === answers.get(name)));
}
