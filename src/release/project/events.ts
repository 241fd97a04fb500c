import type { StepEvent } from '../../engine/events.ts';
import type { Target } from '../../versioning/target.ts';
import type { Outcome } from './results.ts';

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
      purpose: 'release' | 'pull-request' | 'resume' | 'dry-run' | 'check';
      version: string;
      targets: Target[];
      explanation: string[];
    }
  | { type: 'checking'; titles: string[] }
  /** The check that is being waited for, with the last line that its command printed. Only a terminal shows it. */
  | { type: 'check-running'; title: string; lastLine?: string }
  | { type: 'checked'; checks: CheckResult[] }
  | { type: 'configured'; version: string; message: string; hasShellSteps: boolean; isFoundry4?: boolean }
  /** `isBrief`: it is for a confirmation, and not a dry run. */
  | { type: 'preview'; steps: PreviewedStep[]; isBrief?: boolean }
  /** Something that makes a change is about to run. */
  | { type: 'command'; text: string }
  | { type: 'output'; stream: 'stdout' | 'stderr'; text: string }
  /** A command writes to the terminal itself, or has stopped doing so. */
  | { type: 'terminal'; lent: boolean }
  /** `script` is the name of a script that ran by itself, and so has no version. */
  | ({ type: 'ended'; script?: string } & Outcome);
