import type { StepIo } from './events.ts';
import type { StepProgress } from './progress.ts';
import type { Step } from './step.ts';

type Reported = Pick<Step, 'mark' | 'title' | 'line' | 'question' | 'always'> & { isDone?: unknown };

export const SKIP_REASONS = {
  asked: 'left out on request',
  'before-start': 'before the starting mark',
  condition: 'its condition does not hold',
} as const;

/** Turns what happens to steps into events. */
export class StepReport {
  readonly #numbers = new Map<string, number>();
  #total = 0;
  readonly #startedAt = new Map<string, number>();
  readonly #told = new Set<string>();

  constructor(
    steps: readonly Reported[],
    private readonly io: StepIo,
  ) {
    // A step with no title is not shown, and so is not counted.
    for (const { mark, title } of steps) this.#numbers.set(mark, title ? ++this.#total : this.#total);
  }

  passedOver(step: Reported, { skippedBecause, summary }: StepProgress): void {
    if (this.#told.has(step.mark)) return;
    if (skippedBecause)
      this.io.emit({
        type: 'step-skipped',
        ...this.#about(step),
        summary: SKIP_REASONS[skippedBecause],
      });
    else this.done(step, summary);
  }

  beforeRepeat(step: Reported, { state }: StepProgress): void {
    if (step.isDone || step.question || (state !== 'started' && state !== 'interrupted')) return;
    this.io.emit({
      type: 'warning',
      text: `${step.mark} was interrupted and cannot tell whether it finished, so it runs again.`,
    });
  }

  started(step: Reported): void {
    this.#startedAt.set(step.mark, performance.now());
    this.io.emit({ type: 'step-started', ...this.#about(step) });
  }

  done(step: Reported, summary: string | undefined): void {
    const startedAt = this.#startedAt.get(step.mark);
    if (startedAt === undefined)
      this.io.emit({
        type: 'step-already-done',
        ...this.#about(step),
        summary,
      });
    else
      this.io.emit({
        type: 'step-done',
        ...this.#about(step),
        summary,
        ms: Math.round(performance.now() - startedAt),
      });
  }

  stopped(step: Reported, state: 'failed' | 'paused' | 'interrupted'): void {
    this.io.emit({ type: 'step-stopped', ...this.#about(step), state });
  }

  #about({ mark, title, line }: Reported): {
    mark: string;
    title: string;
    line?: string;
    number: number;
    total: number;
  } {
    this.#told.add(mark);
    return {
      mark,
      title,
      line,
      number: this.#numbers.get(mark) ?? 0,
      total: this.#total,
    };
  }
}
