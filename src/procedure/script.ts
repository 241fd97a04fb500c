import type { Phase } from '../config/phases.ts';

export type Values = Record<string, unknown>;

export type Awaitable<Value> = Value | PromiseLike<Value>;

/** A value, a promise of one, or a function of the context that gives either. It is resolved when its step runs. */
export type Lazy<Value, Context> = Awaitable<Value> | ((context: Context) => Awaitable<Value>);

/** What a script's function can do beyond computing. */
export interface Tools {
  /** Runs a shell line as `.run` does, and gives its trimmed output. Pass values as `variables`, and they stay text. */
  sh(line: string, variables?: Record<string, string>): Promise<string>;
  print(text: string): void;
  /** Fires when the run is interrupted. */
  signal: AbortSignal;
}

/** What one step works with. It may change `context`. */
export interface LinkContext extends Tools {
  context: Values;
  /** The output of the step before. */
  previous: unknown;
}

export interface PromptOptions<Context> {
  /** By default `select` with choices, else `confirm`. */
  kind?: 'confirm' | 'select' | 'text' | 'secret';
  choices?: Lazy<readonly Lazy<string, Context>[], Context>;
  /** The answer that `--yes` takes. */
  default?: string | boolean;
}

/** One call of the chain. */
export interface Link {
  mark?: string;
  /** Empty for a step that changes nothing outside the script, which is then not announced. */
  title: string;
  /** What was written there, to tell whether an edit has put another step in an unmarked one's place. */
  source: string;
  line?: string;
  always?: boolean;
  prompt?: PromptOptions<Values> & { message: Lazy<string, Values> };
  /** Does the work, and gives the output. */
  act(linkContext: LinkContext): unknown;
  /** Each handles the failure of all before it. */
  rescues?: readonly ((error: Error, context: Values) => unknown)[];
}

/** A procedure as plain data, so that any copy of foundry can run it. */
export interface Script {
  name: string;
  defaults: Values;
  links: readonly Link[];
  phase?: Phase;
}

export async function resolveLazy<Value, Context>(lazy: Lazy<Value, Context>, context: Context): Promise<Value> {
  return typeof lazy === 'function' ? (lazy as (context: Context) => Awaitable<Value>)(context) : lazy;
}

/** Each link's name in marks: its own, or else its place among those that have none. */
export function linkNames({ links }: Script): string[] {
  let unmarked = 0;
  return links.map(({ mark }) => mark ?? `step-${++unmarked}`);
}
