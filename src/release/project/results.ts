import type { Undone } from '../../engine/step.ts';
import type { Target } from '../../versioning/target.ts';

export interface StepStatus {
  mark: string;
  state: 'pending' | 'running' | 'done' | 'skipped' | 'failed' | 'paused' | 'interrupted' | 'undone';
  summary?: string;
}

export interface Failure {
  message: string;
  advice?: string;
  /** Only with `verbose`. */
  stack?: string;
}

/** What `--pr` did about its pull request. `pushed`: there is no forge to ask, so only the branch was updated. */
export interface PullRequestResult {
  action: 'created' | 'updated' | 'unchanged' | 'closed' | 'pushed';
  branch: string;
  base: string;
  number?: number;
  url?: string;
}

/** How a run ended, with the exit code that the executable gives for it. */
export type Outcome = { exitCode: number } & (
  | { state: 'done'; version: string; steps: StepStatus[]; links: string[]; pullRequest?: PullRequestResult }
  /** `--pr` has left the release waiting for a merge. */
  | { state: 'proposed'; version: string; pullRequest: PullRequestResult; advice: string }
  /** A run ended early and can be resumed. `stopped` is at `--until`. */
  | ({
      state: 'stopped' | 'failed' | 'paused' | 'interrupted';
      version?: string;
      mark?: string;
      steps: StepStatus[];
    } & Failure)
  | ({ state: 'refused' } & Failure)
  | { state: 'nothing-to-release'; explanation: string[]; pullRequest?: PullRequestResult }
  | { state: 'previewed' | 'checked'; version: string }
  | {
      state: 'aborted';
      version: string;
      steps: (Undone & { mark: string })[];
      keptEdits: string[];
      /** The folder with a copy of each file as it was before the abort reverted it. */
      copies?: string;
    }
);

export interface Status {
  state: 'none' | 'running' | 'failed' | 'interrupted' | 'paused';
  /** Of the unfinished release. */
  version: string | null;
  steps: StepStatus[];
  targets?: Target[];
  /** What to type next. */
  advice?: string;
  /** Where this branch has none: the unfinished releases of other branches. */
  otherBranches?: { branch?: string | undefined; version: string; switchCommand: string }[];
  /** Where there is no unfinished release: the last one that this clone knows. */
  last?: { version: string; how: 'finished' | 'aborted' | 'tagged'; at?: string };
}
