import type { StepEvent } from '../engine/events.ts';
import type { Answer, Question } from '../engine/step.ts';
import type { Target } from '../plugins/plugin.ts';
import type { StreamName } from '../system/attend.ts';
import type { Outcome } from './outcome.ts';

export interface CheckResult {
  title: string;
  state: 'passed' | 'warned' | 'failed' | 'left-out';
  detail?: string;
  advice?: string;
}

export interface PreviewedStep {
  mark: string;
  title: string;
  line?: string;
  state: 'pending' | 'done' | 'skipped';
  /** Why it is skipped, or under which answers it runs. */
  remark?: string;
  destination?: string;
  diffs: { path: string; diff: string }[];
}

export type ReleaseEvent =
  | StepEvent
  | { type: 'detected'; releaseCommands: string[] }
  | {
      type: 'planned';
      purpose: 'release' | 'resume' | 'dry-run' | 'check';
      version: string;
      targets: Target[];
      explanation: string[];
    }
  | { type: 'checking'; titles: string[] }
  | { type: 'checked'; checks: CheckResult[] }
  | { type: 'configured'; version: string; message: string; hasShellSteps: boolean }
  | { type: 'preview'; steps: PreviewedStep[] }
  /** Something that makes a change is about to run. */
  | { type: 'command'; text: string }
  | { type: 'output'; stream: 'stdout' | 'stderr'; text: string }
  /** A command writes to the terminal itself, or has stopped doing so. */
  | { type: 'terminal'; lent: boolean }
  | ({ type: 'ended' } & Outcome);

/** How a release reaches whoever started it. */
export interface Surroundings {
  signal: AbortSignal;
  emit(event: ReleaseEvent): void;
  /** Missing where nobody can answer. */
  ask: ((question: Question) => Promise<Answer | undefined>) | undefined;
  /** Those of our own streams that are the user's terminal, and that a command may be handed. */
  terminal: readonly StreamName[];
  /** Whether an outcome carries the stack trace of its cause. */
  verbose: boolean;
}
