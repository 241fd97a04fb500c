import type { Answer, Question } from '../engine/step.ts';
import type { ReleaseEvent } from '../release/project/events.ts';
import type { Writer } from '../system/writer.ts';

/** How a run reaches the program that started it. */
export interface CallerOptions {
  /** Takes what would go to stdout, the steps' own output too; `null` drops it. */
  stdout?: Writer | null;
  /** Likewise for stderr. It follows `stdout` where only that is given. */
  stderr?: Writer | null;
  onEvent?(event: ReleaseEvent): void;
  /** Answers prompts in place of the terminal. Giving nothing pauses the run. */
  ask?(question: Question): Answer | undefined | Promise<Answer | undefined>;
  /** Interrupts the run, which can then be resumed. */
  signal?: AbortSignal;
  /** `false` prints no colours. */
  color?: boolean;
  /** Adds stack traces. */
  verbose?: boolean;
}
