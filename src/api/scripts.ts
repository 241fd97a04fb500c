import { Chain, type Execute } from '../procedure/chain.ts';
import type { ScriptOptions } from '../release/project/options.ts';
import type { Outcome } from '../release/project/results.ts';
import type { CallerOptions } from './caller.ts';

export type ExecOptions = ScriptOptions & CallerOptions;

/** A release script. `Output` is what its last step hands to the next. */
export type Procedure<Context extends object = Record<string, unknown>, Output = unknown> = Chain<
  Context,
  Output,
  ExecOptions
>;

/** What `exec` rejects with. The cause has been printed, and running the script again continues it. */
export class ScriptStopped extends Error {
  override name = 'ScriptStopped';
  readonly exitCode: number;
  declare readonly outcome: Outcome;

  constructor(outcome: Outcome) {
    super('message' in outcome ? outcome.message : outcome.state);
    this.exitCode = outcome.exitCode;
    // Left uncaught, Node would bury the printed cause under the outcome and our own stack.
    Object.defineProperty(this, 'outcome', { value: outcome });
    this.stack = `${this.name}: ${this.message}`;
  }
}

/** Begins a release script. Nothing runs until `exec`, or until a release that lists it reaches its phase. */
export function procedure<Context extends object = Record<string, unknown>>(
  name: string,
  defaults?: Partial<Context>,
): Procedure<Context, undefined> {
  return new Chain({ name, defaults: { ...defaults }, links: [] }, execute);
}

const execute: Execute<ExecOptions> = async (script, given, options = {}) => {
  const [{ call }, { runScript }] = await Promise.all([import('./call.ts'), import('../operations/script.ts')]);
  const { outcome, context } = await call(options, (io) => runScript(script, given, options, io), {
    signals: true,
  });
  if (outcome.exitCode !== 0) throw new ScriptStopped(outcome);
  return context;
};
