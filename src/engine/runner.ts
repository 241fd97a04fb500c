import { Problem, toProblem } from '../system/problem.ts';
import { unlessAborted } from '../system/signals.ts';
import { answerRecords, checkAnswer } from './answers.ts';
import { type Attempt, conflictingMark, findUnfinished, runAttempts } from './attempt.ts';
import { stepContext } from './context.ts';
import type { StepIo } from './events.ts';
import { type Journal, JournalFailure } from './journal.ts';
import { conditionHolds, type StepRange, scheduleSteps } from './schedule.ts';
import { type Answer, Pause, type Question, type Step, type StepContext } from './step.ts';
import { StepReport } from './step-report.ts';

export interface Run<Context> {
  steps: readonly Step<Context>[];
  journal: Journal;
  io: StepIo;
  selection: StepRange;
  /** Given ahead of time, and already checked. */
  answers: ReadonlyMap<string, Answer>;
  /** Confirms are accepted, and defaults taken. */
  acceptDefaults: boolean;
  /** The checks have just shown that nothing is done yet, so `isDone` is asked only after a failure. */
  provenFresh: boolean;
  extend(context: StepContext): Context;
  /** Resolves when no command of an interrupted step is left. */
  idle(): Promise<void>;
  /** Tells how to give a missing answer. */
  adviseOn?(question: Question): string;
  waitsMs?: readonly number[];
}

export type Stop =
  | { state: 'done' }
  | { state: 'until'; mark: string }
  | {
      state: 'failed' | 'paused' | 'interrupted';
      mark: string;
      problem: Problem;
    };

/** Runs the steps that are left, journalling each before and after. It throws only before the first has begun. */
export function runSteps<Context extends StepContext>(run: Run<Context>): Promise<Stop> {
  return new Runner(run).start();
}

class Runner<Context extends StepContext> {
  readonly #answers = new Map<string, Answer>();
  readonly #report: StepReport;
  /** The current steps that are not done yet. */
  #open: Step<Context>[] = [];

  constructor(private readonly run: Run<Context>) {
    this.#report = new StepReport(run.steps, run.io);
  }

  async start(): Promise<Stop> {
    const { steps, journal, selection, io } = this.run;
    const { records, toRun } = scheduleSteps(steps, journal.progress, selection);
    const given = steps.flatMap(({ question }) => {
      const answer = question && this.run.answers.get(question.name);
      return question && answer !== undefined ? answerRecords(question, answer) : [];
    });
    const outline = steps.map(({ mark, title, fingerprint, isDone }) => ({
      mark,
      title,
      fingerprint,
      cannotAsk: isDone ? undefined : true,
    }));
    await journal.write({ type: 'run', at: new Date().toISOString(), steps: outline }, ...records, ...given);
    for (const [name, answer] of journal.progress.answers) this.#answers.set(name, answer);
    try {
      return await unlessAborted(io.signal, this.#walk(toRun));
    } catch (error) {
      return this.#stop(error, toRun);
    }
  }

  async #walk(toRun: Set<string>): Promise<Stop> {
    const { steps, journal, selection } = this.run;
    const until = selection.until ?? Number.POSITIVE_INFINITY;
    let last: Step<Context> | undefined;
    for (const [index, step] of steps.entries()) {
      if (index >= until && toRun.has(step.mark)) {
        await journal.write({ type: 'until', mark: step.mark });
        return { state: 'until', mark: step.mark };
      }
      if (!toRun.has(step.mark)) {
        this.#report.passedOver(step, journal.progress.of(step.mark));
        continue;
      }
      const together = step.batch
        ? leadingBatch(steps.slice(index, until).filter(({ mark }) => toRun.has(mark)))
        : [step];
      await this.#take(together);
      for (const { mark } of together) toRun.delete(mark);
      last = step;
    }
    for (const step of steps) if (step.confirmedAtEnd && step !== last) await this.#confirm(step);
    return { state: 'done' };
  }

  async #take(together: Step<Context>[]): Promise<void> {
    const { journal, io, provenFresh } = this.run;
    io.signal.throwIfAborted();
    this.#open = together;
    const [first] = together;
    if (!first) return;
    if (!conditionHolds(first, this.#answers)) {
      await journal.write(
        ...together.map(({ mark }) => ({
          type: 'skipped' as const,
          mark,
          why: 'condition' as const,
        })),
      );
      for (const step of together) this.#report.passedOver(step, journal.progress.of(step.mark));
    } else {
      const left = provenFresh && !first.asksOnlyBefore ? together : await findUnfinished(together, this.#attempt());
      if (left[0]) await left[0].before?.(this.#contextOf(left[0]));
      for (const step of left) this.#report.beforeRepeat(step, journal.progress.of(step.mark));
      io.signal.throwIfAborted();
      await journal.write(...left.map(({ mark }) => ({ type: 'started' as const, mark })));
      for (const step of left) this.#report.started(step);
      for (const step of left) if (step.question) await this.#settleQuestion(step, step.question);
      io.signal.throwIfAborted();
      await runAttempts(left, this.#attempt());
    }
    this.#open = [];
  }

  async #settleQuestion(step: Step<Context>, planned: Question): Promise<void> {
    const { journal, io, answers, acceptDefaults } = this.run;
    const question = {
      ...planned,
      ...(await step.phrase?.(this.#contextOf(step))),
    };
    const { name, kind } = question;
    const fallback = acceptDefaults ? (kind === 'confirm' ? true : question.default) : undefined;
    const given = answers.get(name) ?? this.#answers.get(name) ?? fallback ?? (await io.ask(question));
    const pause = (why: string): Pause =>
      new Pause(`${why}: ${question.message}`, { advice: this.run.adviseOn?.(question) });
    if (given === undefined) throw pause('it needs an answer');
    const answer = checkAnswer(question, given);
    if (answer === false) throw pause('the answer was no');
    if (journal.progress.answers.get(name) !== answer) await journal.write(...answerRecords(question, answer));
    this.#answers.set(name, answer);
  }

  async #confirm(step: Step<Context>): Promise<void> {
    if (this.run.journal.progress.of(step.mark).state !== 'done') return;
    this.#open = [step];
    const missing = await findUnfinished([step], {
      ...this.#attempt(),
      finish: async () => undefined,
    });
    if (missing.length > 0) throw new Problem('it was done, but its work is no longer there');
    this.#open = [];
  }

  #attempt(): Attempt<Context> {
    return {
      waitsMs: this.run.waitsMs,
      contextOf: (step) => this.#contextOf(step),
      finish: async (done) => {
        // Done is done, even where the journal's remote copy then fails.
        this.#open = this.#open.filter((step) => !done.has(step));
        await this.run.journal.write(
          ...[...done].map(([{ mark }, summary]) => ({
            type: 'done' as const,
            mark,
            summary,
          })),
        );
        for (const [step, summary] of done) this.#report.done(step, summary);
      },
    };
  }

  #contextOf({ mark }: Step<Context>): Context {
    return this.run.extend(stepContext(mark, this.run.journal, this.#answers, this.run.io));
  }

  async #stop(error: unknown, toRun: ReadonlySet<string>): Promise<Stop> {
    const { journal, io, steps } = this.run;
    const state = io.signal.aborted ? 'interrupted' : error instanceof Pause ? 'paused' : 'failed';
    const problem = state === 'interrupted' ? new Problem('interrupted') : toProblem(error);
    await this.run.idle();
    const conflicting = this.#open.filter(({ mark }) => mark === conflictingMark(error));
    const stopped = conflicting.length > 0 ? conflicting : this.#open;
    const { message: summary, advice } = problem;
    await journal
      .write(...stopped.map(({ mark }) => ({ type: state, mark, summary, advice }) as const))
      .catch((failure: unknown) => {
        // The step stays "started", which a resume treats with the same care.
        if (!(error instanceof JournalFailure)) io.emit({ type: 'warning', text: toProblem(failure).message });
      });
    for (const step of stopped) this.#report.stopped(step, state);
    return {
      state,
      mark: stopped[0]?.mark ?? [...toRun].at(-1) ?? steps.at(-1)?.mark ?? '',
      problem,
    };
  }
}

/** A batch ends at the first step of another kind, so that no step overtakes a prompt or a build. */
function leadingBatch<Context>(steps: Step<Context>[]): Step<Context>[] {
  const end = steps.findIndex(({ batch }) => batch !== steps[0]?.batch);
  return end < 0 ? steps : steps.slice(0, end);
}
