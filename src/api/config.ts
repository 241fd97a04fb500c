import type { Phase } from '../config/phases.ts';
import type { Condition } from '../engine/step.ts';
import type { Entry } from './entry.ts';

type AnyProcedure = { phase(phase: Phase): unknown };
type AnyPlugin = { plan(options: never, context: never): unknown };

export interface Config {
  /** What a release does. Steps run phase by phase, and in this order inside a phase. */
  releaseCommands: readonly (
    | string
    | Entry
    | AnyProcedure
    | AnyPlugin
    | { type: 'plugin'; plugin: AnyPlugin; options?: unknown; mark?: string; when?: Condition; always?: boolean }
    | { type: 'procedure'; procedure: AnyProcedure; phase?: Phase; mark?: string; when?: Condition; always?: boolean }
  )[];
  /** Register steps run for this version only. */
  registerVersion?: string;
  /** The message of the commit and the tag. */
  message?: string;
  /** The bump that each type of commit calls for, on top of the defaults. */
  bumps?: Readonly<Record<string, 'major' | 'minor' | 'patch' | 'none' | false>>;
  /** Scripts and files that releases leave out on purpose, so that no check warns of them. */
  leaveOut?: readonly string[];
  /** Where the journal is kept. "auto" adds the git remote where CI is set and git pushes. */
  state?: 'auto' | 'local' | 'remote';
}

/** Gives a `foundry.config.*` its types. */
export function defineConfig(config: Config): Config {
  return config;
}
