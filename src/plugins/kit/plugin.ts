import type * as v from 'valibot';
import type { GitSettings } from '../../git/settings.ts';
import type { Release } from '../../versioning/release.ts';
import type { Target } from '../../versioning/target.ts';
import type { Check } from './checks.ts';
import type { Detection } from './detection.ts';
import type { NotesSource } from './notes-source.ts';
import type { Packing } from './packing.ts';
import type { Project } from './project.ts';
import type { PullRequestSource } from './pull-request.ts';
import type { PluginStep } from './steps.ts';
import type { VersionSource } from './version-source.ts';

export type * from './checks.ts';
export type * from './detection.ts';
export type * from './notes-source.ts';
export type * from './packing.ts';
export type * from './project.ts';
export type * from './steps.ts';
export type * from './version-source.ts';
export type { Release, Target };

/** A release command. It turns its options into checks and steps, and changes nothing until a step runs. */
export interface PluginHooks<Options = unknown>
  extends Detection<Options>,
    NotesSource<Options>,
    PullRequestSource<Options>,
    VersionSource<Options> {
  /** Loads the code that its checks will need. It is called while the remote is being asked, when there is time. */
  warmUp?(options: Options): Promise<unknown>;
  /** Its steps are the user's own lines, which may read and write anything. */
  runsUserCode?: boolean;
  /** Only on the entry that makes the release commit and its tags. */
  gitSettings?(options: Options): GitSettings;
  /**
   * Called on every run, resumes too, and must give the same marks each time. It reads files at most:
   * whatever needs a process or the network belongs in a check or a step.
   */
  plan(options: Options, context: PlanContext): Promise<Contribution>;
}

/** A built-in. Its validator is Valibot's, as that also gives the config's JSON Schema and types. */
export interface Plugin<Options = unknown> extends PluginHooks<Options> {
  /** A `v.strictObject` of its own options, each with a `v.description`. `type`, `mark`, `when` and `always` are added. */
  options: v.GenericSchema<unknown, Options>;
  /** Gives the plugin that the entry names, which takes this one's place. */
  resolve?(options: Options, directory: string): Promise<ResolvedPlugin>;
}

export type ResolvedPlugin = { name: string; plugin: Plugin; options: unknown };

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
  /** Has a text masked in all that is printed or stored from now on. */
  keepSecret(secret: string | undefined): void;
}

export interface Contribution {
  checks?: Check[];
  steps: PluginStep[];
  /** Builds what its publish steps upload. It becomes the step `pack:<name>`. */
  packing?: Packing;
}
