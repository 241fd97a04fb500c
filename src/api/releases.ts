import type { AbortOptions, ProjectOptions, ReleaseOptions, ResumeOptions } from '../release/project/options.ts';
import type { Outcome, Status } from '../release/project/results.ts';
import type { CallerOptions } from './caller.ts';

// Everything is loaded at the call, because a config file imports this library too, on every Tab.
const calling = async () => (await import('./call.ts')).call;

/** `foundry release`. It does not throw: a refusal or a failure is an outcome too. */
export async function release(options: ReleaseOptions & CallerOptions = {}): Promise<Outcome> {
  const { release: run } = await import('../operations/release.ts');
  return (await calling())(options, (io) => run(options, io));
}

/** `foundry resume`, with its mark as `from`. */
export async function resume(options: ResumeOptions & CallerOptions = {}): Promise<Outcome> {
  const { resume: run } = await import('../operations/resume.ts');
  return (await calling())(options, (io) => run(options, io));
}

/** `foundry abort`. */
export async function abort(options: AbortOptions & CallerOptions = {}): Promise<Outcome> {
  const { abort: run } = await import('../operations/abort.ts');
  return (await calling())(options, (io) => run(options, io));
}

/** What `foundry status --json` prints. It throws where the journal cannot be read. */
export async function status(options: ProjectOptions & CallerOptions = {}): Promise<Status> {
  const { status: read } = await import('../operations/status.ts');
  return (await calling())(options, (io) => read(options, io));
}
