export type { CallerOptions } from './api/caller.ts';
export { type Config, defineConfig } from './api/config.ts';
export { type PhaseCall, type PhaseHandlers, releaseCommand } from './api/release-command.ts';
export { abort, release, resume, status } from './api/releases.ts';
export { type ExecOptions, type Procedure, procedure, ScriptStopped } from './api/scripts.ts';
export type { FileEdit } from './edits/file-edit.ts';
export { type Answer, Pause, type Question, type Verdict } from './engine/step.ts';
export { definePlugin, type PluginDefinition } from './plugins/kit/define-plugin.ts';
export type {
  ActionStep,
  Artifact,
  Check,
  Contribution,
  DeclaredChanges,
  EditStep,
  Package,
  PackageSet,
  Packing,
  PlanContext,
  Project,
  Release,
  WorkContext,
} from './plugins/kit/plugin.ts';
export { fail } from './procedure/chain.ts';
export type { ReleaseEvent } from './release/project/events.ts';
export type { AbortOptions, ReleaseOptions, ResumeOptions } from './release/project/options.ts';
export type { Outcome, PullRequestResult, Status, StepStatus } from './release/project/results.ts';
export { Problem } from './system/problem.ts';
export type { Target } from './versioning/target.ts';
