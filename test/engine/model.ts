import { draftJournal, Journal, JournalFailure } from '../../src/engine/journal.ts';
import { parseJournal } from '../../src/engine/journal-text.ts';
import type { Progress } from '../../src/engine/progress.ts';
import { type Run, runSteps, type Stop } from '../../src/engine/runner.ts';
import { type Batch, Pause, type Step, type StepContext, type Verdict } from '../../src/engine/step.ts';
import { Problem } from '../../src/system/problem.ts';

export const FAULTS = [
  'kill before',
  'kill halfway',
  'kill after',
  'interrupt',
  'refuse',
  'lose the reply',
  'stumble',
  'pause',
] as const;
export const SECRET_ANSWER = 'open-sesame-42';

export type Fault = (typeof FAULTS)[number];
/** `checked` and `batched` steps can ask the world, a `done line` only before it runs, and a `blind` one never. */
export type Outline = Pick<Step, 'mark' | 'always' | 'when' | 'confirmedAtEnd'> & {
  kind: 'checked' | 'batched' | 'done line' | 'blind' | 'select' | 'secret';
};
export type Effect = { mark: string; journalled: string; answers: StepContext['answers'] };

/** A release of made-up steps, with a disk and a world that outlast its runs. */
export class Model {
  disk = draftJournal('a model').text;
  readonly effects: Effect[] = [];
  readonly asked: { name: string; wasKept: boolean }[] = [];
  readonly warnings: string[] = [];
  /** The marks at which the world holds someone else's work. */
  readonly taken = new Set<string>();
  #runs = 0;

  constructor(readonly plan: readonly Outline[]) {}

  get progress(): Progress {
    return parseJournal(this.disk, 'the model')!.progress;
  }

  get marks(): string[] {
    return this.effects.map(({ mark }) => mark);
  }

  /** One run. Every journal write, effect and question to the world takes the next of `faults`. */
  async run(faults: readonly (Fault | undefined)[] = [], more: Partial<Run<StepContext>> = {}) {
    const life = new Life(faults);
    const stored = parseJournal(this.disk, 'the model')!;
    const journal = new Journal({ append: (lines, after) => this.#append(life, lines, after) }, stored);
    const batch: Batch = { run: async (marks, context) => marks.map((mark) => this.#work(life, mark, context)) };
    const stop = await runSteps({
      steps: this.plan.map((outline) => this.#step(life, outline, batch)),
      journal,
      io: {
        signal: life.controller.signal,
        emit: (event) => event.type === 'warning' && !life.killed && this.warnings.push(event.text),
        ask: async ({ name, kind }) => {
          if (!life.killed) this.asked.push({ name, wasKept: this.progress.answers.has(name) });
          return kind === 'secret' ? SECRET_ANSWER : 'left';
        },
      },
      selection: {},
      answers: new Map(),
      acceptDefaults: false,
      provenFresh: this.#runs++ === 0,
      extend: (context) => context,
      idle: () => new Promise((resolve) => setImmediate(resolve)),
      waitsMs: [0, 0],
      ...more,
    }).catch((error): Stop => {
      if (error instanceof JournalFailure || life.killed) return { state: 'failed', mark: '', problem: error };
      throw error;
    });
    journal.close();
    return life.killed ? ({ state: 'killed' } as const) : stop;
  }

  #step(life: Life, { kind, ...outline }: Outline, batch: Batch): Step {
    const step = { ...outline, title: outline.mark };
    if (kind === 'select' || kind === 'secret') {
      const choices = kind === 'select' ? ['left', 'right'] : undefined;
      return { ...step, question: { name: step.mark, kind, message: 'Which?', choices }, run: async () => undefined };
    }
    return {
      ...step,
      readsAnswers: true,
      run: async (context) => this.#work(life, step.mark, context),
      isDone: kind === 'blind' ? undefined : async () => this.#look(life, step.mark),
      asksOnlyBefore: kind === 'done line',
      batch: kind === 'batched' ? batch : undefined,
    };
  }

  #append(life: Life, lines: string, after: string): void {
    const fault = life.nextFault();
    const isTorn = fault === 'kill halfway' || fault === 'refuse';
    this.disk = after + (isTorn ? lines.slice(0, lines.length / 2) : lines);
    life.endOn(fault);
    if (fault === 'refuse') throw new JournalFailure('the disk is full');
  }

  #work(life: Life, mark: string, { answers }: StepContext): string {
    const fault = life.nextFault();
    if (fault === 'refuse') throw new Problem(`refused ${Object.values(answers)}`);
    if (fault === 'stumble') throw new Problem('try again', { transient: true });
    if (fault === 'pause') throw new Pause('it waits for approval');
    this.effects.push({ mark, answers, journalled: this.progress.of(mark).state });
    life.endOn(fault);
    if (fault === 'lose the reply') throw new Problem('connection reset', { transient: true });
    return `did it with ${Object.values(answers)}`;
  }

  #look(life: Life, mark: string): Verdict {
    const fault = life.nextFault();
    life.endOn(fault);
    if (fault && fault !== 'interrupt') throw new Problem('no answer', { transient: fault === 'stumble' });
    if (this.taken.has(mark)) return { state: 'conflict', message: `${mark} is someone else's` };
    return { state: this.marks.includes(mark) ? 'done' : 'not-done' };
  }
}

/** One process. Once it is killed, nothing that it tries reaches the disk or the world. */
class Life {
  readonly controller = new AbortController();
  killed = false;
  #moment = 0;

  constructor(private readonly faults: readonly (Fault | undefined)[]) {}

  nextFault(): Fault | undefined {
    const fault = this.killed ? 'kill before' : this.faults[this.#moment++];
    if (fault === 'kill before') this.endOn(fault);
    if (fault === 'interrupt') this.controller.abort('SIGINT');
    return fault;
  }

  endOn(fault: Fault | undefined): void {
    if (!fault?.startsWith('kill')) return;
    this.killed = true;
    throw new Error('killed');
  }
}
