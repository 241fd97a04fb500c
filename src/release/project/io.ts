import type { Answer, Question } from '../../engine/step.ts';
import type { StreamName } from '../../system/run-supervised.ts';
import type { ReleaseEvent } from './events.ts';

/** How a release reaches whoever started it. */
export interface Io {
  signal: AbortSignal;
  emit(event: ReleaseEvent): void;
  /** Missing where nobody can answer. */
  ask: ((question: Question) => Promise<Answer | undefined>) | undefined;
  /** `ask` reaches a person at the terminal, and not a program that expects only the questions that it knows. */
  isInteractive: boolean;
  /** Those of our own streams that are the user's terminal, and that a command may be handed. */
  terminal: readonly StreamName[];
  /** Whether an outcome carries the stack trace of its cause. */
  verbose: boolean;
}
