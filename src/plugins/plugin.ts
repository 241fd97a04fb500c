import type * as v from 'valibot';
import type { Phase } from '../config/phases.ts';
import type { FileEdit } from '../edits/file-edit.ts';
import type { Step, StepContext } from '../engine/step.ts';
import type { Command, Finished } from '../system/command.ts';
import type { Remote } from '../system/git/remote.ts';
import type { Repository } from '../system/git/repository.ts';

import type { Target } from './target.ts';

export type { Target };

/** A release command. It turns its options into checks and steps, and changes nothing until a step runs. */
export interface Plugin<Options = unknown> {
  /** A `v.strictObject` of its own options, each with a `v.description`. `type`, `mark`, `when` and `always` are added. */
  options: v.GenericSchema<unknown, Options>;
  /** Its steps use the release notes, so the history since the last release must be at hand. */
  needsHistory?: boolean;
  /** Loads the code that its checks will need. It is called while the remote is being asked, when there is time. */
  warmUp?(options: Options): Promise<unknown>;
  /** The options that suit this project, or nothing where the plugin has no work here. Used by `init`. */
  detect?(project: Project): Promise<Record<string, unknown> | undefined>;
  /** The version in each of its files now, as SemVer. */
  currentVersions?(options: Options, project: Project): Promise<FoundVersion[]>;
  /** The packages that have versions and tags of their own, where the options ask for that. */
  independentPackages?(options: Options, project: Project): Promise<IndependentPackage[] | undefined>;
  /**
   * Called on every run, resumes too, and must give the same marks each time. It reads files at most:
   * whatever needs a process or the network belongs in a check or a step.
   */
  plan(options: Options, context: PlanContext): Promise<Contribution>;
}

export interface Project {
  /** Absolute. */
  directory: string;
  /** Missing outside git. */
  repository: Repository | undefined;
  remote: Remote | undefined;
}

export interface FoundVersion {
  /** From the project's folder. */
  file: string;
  version: string;
}

export interface IndependentPackage {
  name: string;
  /** From the project's folder, with forward slashes. */
  directory: string;
  version: string;
  /** The SemVer range that it needs of each sibling, by name. */
  needs: Record<string, string>;
}

/** What is being released. It is fixed in the journal, so it is the same in every run. */
export type Release = {
  /** The one target's version; for independent packages, their `<name>@<version>` joined by `, `. */
  version: string;
  message: string;
  targets: Target[];
  /** `YYYY-MM-DD`. */
  date: string;
  /** The commit that the release started from. */
  head?: string;
  branch?: string;
};

export interface PlanContext {
  project: Project;
  release: Release;
  /** The entry's name in marks. Start the keys of remembered facts with it. */
  name: string;
  /** A folder of this entry's own for this release, outside the tree. It is not made yet, and does not travel. */
  folder: string;
  /** The names of all built-ins, for suggestions. */
  builtIns?: readonly string[];
  /** From `--otp`. */
  otp: string | undefined;
}

export interface Contribution {
  checks?: Check[];
  steps: PluginStep[];
  /** Writes a target's release notes in place of the default ones. A draft, in checks and dry runs, has no `run`. */
  notes?(target: Target, context: Partial<Pick<WorkContext, 'run'>>): Promise<string>;
}

export interface Check {
  /** What holds when it passes: "logged in to the registry". */
  title: string;
  /** The check is left out where this entry has no step to run in that phase. */
  phase?: Phase;
  /**
   * `start` (the default): when a release starts. `every-run`: on resume too.
   * `unreleased`: it proves that nothing of this release exists yet, so `--from` leaves it out.
   */
  scope?: 'start' | 'every-run' | 'unreleased';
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

export interface RunOptions {
  /**
   * On a terminal: `all` hands it over, so nothing is captured; `prompts` hands over stdin and stdout and captures
   * stderr; `input` (the default) hands over stdin alone. Captured output is still shown, masked.
   */
  terminal?: 'all' | 'prompts' | 'input';
  /** Captures stdout without showing it. */
  quiet?: boolean;
  /** Printed in place of the command; `false` prints nothing. */
  shownAs?: string | false;
}

/** What a plugin's step can do beyond the engine's context. */
export interface WorkContext extends StepContext, Pick<CheckContext, 'variables'> {
  /** Whether a command that is handed the terminal can ask the user. */
  readonly hasTerminal: boolean;
  /** Prints a command, runs it, and stops it on interruption. Any exit code is returned; of its output, the last MiB. */
  run(command: Command, options?: RunOptions): Promise<Finished>;
  /** Prints a change that is made without a process, such as an HTTP request, before it is made. */
  announce(text: string): void;
  /** A target's release notes in Markdown: worked out once, and the same on every resume. */
  notes(target: Target): Promise<string>;
}

export type PluginStep = ActionStep | EditStep;

interface Placed {
  phase: Phase;
  /** Tells several steps of one phase apart: `<phase>:<name>:<part>`. */
  part?: string;
  title: string;
}

export interface ActionStep extends Placed, Omit<Step<WorkContext>, 'mark'> {
  /** Where its work goes, for the dry run. It may ask the world, but changes nothing. */
  destination?(): Promise<string>;
}

/** A step that only edits files. It gets its check, `isDone` and `undo` for free. */
export interface EditStep extends Placed {
  /** Works the edits out from the files as they are now. Files that are already right give no change. */
  edits(context: Pick<WorkContext, 'notes'>): Promise<FileEdit[]>;
}
