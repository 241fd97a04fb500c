import type { StepIo } from './events.ts';
import type { StepProgress } from './progress.ts';
import type { Step } from './step.ts';

type Reported = Pick<Step, 'mark' | 'title' | 'line' | 'question' | 'always'> & { isDone?: unknown };

export const SKIP_REASONS = {
  asked: 'skipped with --skip',
  'before-start': 'before the starting mark',
  condition: 'its condition does not hold',
} as const;

/** Turns what happens to steps into events. */
export class StepReport {
  readonly #numbers: Map<string, number>;
  readonly #startedAt = new Map<string, number>();
  readonly #told = new Set<string>();

  constructor(
    steps: readonly Reported[],
    private readonly io: StepIo,
  ) {
    this.#numbers = new Map(steps.map(({ mark }, index) => [mark, index + 1]));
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
      total: this.#numbers.size,
    };
  }
}
