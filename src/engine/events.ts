import type { Answer, Question } from './step.ts';

interface AboutStep {
  mark: string;
  title: string;
  /** The shell line that it runs. */
  line?: string;
  /** Counted from 1. */
  number: number;
  total: number;
}

export type StepEvent =
  | ({ type: 'step-started' } & AboutStep)
  | ({ type: 'step-done'; summary?: string; ms: number } & AboutStep)
  | ({ type: 'step-already-done'; summary?: string } & AboutStep)
  | ({ type: 'step-skipped'; summary: string } & AboutStep)
  | ({
      type: 'step-stopped';
      state: 'failed' | 'paused' | 'interrupted';
    } & AboutStep)
  | { type: 'note' | 'warning'; text: string }
  | { type: 'progress'; label: string; done: number; total: number };

/** How the engine reaches the user. */
export interface StepIo {
  signal: AbortSignal;
  emit(event: StepEvent): void;
  /** Gives nothing where nobody can answer. */
  ask(question: Question): Promise<Answer | undefined>;
}
