import type { Phase } from '../../config/phases.ts';
import type { Command, Finished } from '../../system/command.ts';

export interface Check {
  /** What holds when it passes: "logged in to the registry". */
  title: string;
  /** The check is left out where this entry has no step to run in that phase. */
  phase?: Phase;
  /**
   * `start` (the default): when a release starts or is prepared again. `first-start`: only when it starts.
   * `every-run`: on resume too. `login`: also on a resume that would make something else public first.
   * `unreleased`: it proves that nothing of this release exists yet, so `--from` leaves it out.
   */
  scope?: 'start' | 'first-start' | 'every-run' | 'login' | 'unreleased';
  /** An `unreleased` check whose result is the same for any version, so that it can run before the picker. */
  anyVersion?: boolean;
  /** It runs the user's own line, so a dry run leaves it out. */
  runsUserCode?: boolean;
  /** Fails by throwing a `Problem`. It may give a detail or a warning. */
  run(context: CheckContext, earlier?: readonly EarlierStep[]): Promise<Finding>;
}

export type Finding = string | { warning: string } | undefined;

/** A step that this run takes before the checked entry's own, and that may supply what is missing now. */
export interface EarlierStep {
  /** Its entry's type. */
  type: string;
  phase: Phase;
  /** `user` is a shell line, a script or a prompt, during which anything may happen. */
  kind: 'edit' | 'built-in' | 'user';
}

export interface CheckContext {
  /** The release's `FOUNDRY_*` variables. */
  variables(): Promise<Record<string, string>>;
  /** Runs a long command quietly, and stops it when the release is interrupted. */
  run(command: Command): Promise<Finished>;
}
