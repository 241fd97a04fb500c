import type { Answer } from '../../engine/step.ts';

export interface ProjectOptions {
  /** The project's folder. By default the current one. */
  cwd?: string;
  /** The config file, from the project's folder. */
  config?: string;
}

/** What `release` and `resume` both take. */
export interface RunOptions extends ProjectOptions {
  /** Shows what would happen, and changes nothing. */
  dryRun?: boolean;
  /** The mark to start at. */
  from?: string;
  /** The mark to stop before. */
  until?: string;
  skip?: readonly string[];
  /** Answers to prompts, by mark. */
  answers?: Readonly<Record<string, Answer>>;
  /** Accepts confirms and defaults. */
  yes?: boolean;
  /** The registry's one-time code. */
  otp?: string;
  /** The message of the commit and the tag. A resume takes it until the release commit exists. */
  message?: string;
}

export interface VersionOptions {
  /** `1.2.0`, a bump name such as `minor`, or `auto`. */
  version?: string;
  /** The name of a prerelease, such as `beta`. */
  preid?: string;
  /** Only these packages of an independent workspace. */
  packages?: readonly string[];
}

export interface ReleaseOptions extends RunOptions, VersionOptions {
  /** Proposes the release in a pull request, and publishes it once that is merged. */
  pr?: boolean;
}

export interface ResumeOptions extends RunOptions {
  /** Vouches for what foundry cannot tell, such as that a failed line made nothing public. It lets no other version through. */
  force?: boolean;
}

export interface AbortOptions extends ProjectOptions {
  /** Does not ask first. */
  yes?: boolean;
}

export interface ScriptOptions extends Pick<RunOptions, 'cwd' | 'from' | 'answers' | 'yes'> {
  /** Forgets an unfinished run, and starts at the first step. */
  restart?: boolean;
}
