import { PROCEDURE } from '../config/entries.ts';
import type { Phase } from '../config/phases.ts';
import { Problem } from '../system/problem.ts';
import { doLink, loadLink, matchLink, printLink, promptLink, runLink, updateLink, validateLink } from './links.ts';
import type { Awaitable, Lazy, Link, PromptOptions, Script, Tools, Values } from './script.ts';

export type Execute<Options> = (script: Script, context: Values, options?: Options) => Promise<Values>;

type Text<Context> = Lazy<string, Context>;
type Choices<Choice, Context> = Lazy<readonly Lazy<Choice, Context>[], Context>;
type Action<Context, Result = unknown> = (context: Context, tools: Tools) => Result;
type Test<Context> = boolean | ((context: Context) => unknown);
type Work<Context, Previous, Result> = (previous: Previous, context: Context, tools: Tools) => Result;
type Repeat = { always?: boolean };

/** Stops a script, with this as the cause. */
export function fail(message: string): never {
  throw new Problem(message);
}

/** A script as it is being written. Every method gives a new chain, and runs nothing. */
export class Chain<Context extends object, Output, Options> {
  constructor(
    private readonly script: Script,
    private readonly execute: Execute<Options>,
  ) {
    Object.defineProperty(this, PROCEDURE, { value: script });
  }

  start(message: Text<Context>, mark?: string): Chain<Context, Output, Options> {
    return this.add(printLink(mark, message as Text<Values>));
  }

  print(text: Text<Context>): Chain<Context, Output, Options>;
  print(mark: string, text: Text<Context>): Chain<Context, Output, Options>;
  print(first: Text<Context>, second?: Text<Context>): Chain<Context, Output, Options> {
    return second === undefined ? this.start(first) : this.start(second, String(first));
  }

  done(message: Text<Context>): Chain<Context, Output, Options> {
    return this.start(message);
  }

  /** Runs a shell line, whose output is shown and handed on trimmed, or a function. */
  run(line: Awaitable<string>, options?: Repeat): Chain<Context, string, Options>;
  run(mark: string, line: Awaitable<string>, options?: Repeat): Chain<Context, string, Options>;
  run<Result>(work: Work<Context, Output, Result>, options?: Repeat): Chain<Context, Awaited<Result>, Options>;
  run<Result>(
    mark: string,
    work: Work<Context, Output, Result>,
    options?: Repeat,
  ): Chain<Context, Awaited<Result>, Options>;
  run(...args: unknown[]): unknown {
    const [mark, work, options] = isLazyText(args[1]) ? args : [undefined, ...args];
    return this.add(runLink(mark as string | undefined, work, (options as Repeat | undefined)?.always));
  }

  /** Asks. The answer is the step's output, and is kept in the context under the mark. */
  prompt(message: Text<Context>): Chain<Context, true, Options>;
  prompt<const Choice extends string>(
    message: Text<Context>,
    choices: readonly Lazy<Choice, Context>[],
  ): Chain<Context, Choice, Options>;
  prompt<Mark extends string>(mark: Mark, message: Text<Context>): Chain<Context & Record<Mark, true>, true, Options>;
  prompt<Mark extends string, const Choice extends string>(
    mark: Mark,
    message: Text<Context>,
    choices: Choices<Choice, Context>,
  ): Chain<Context & Record<Mark, Choice>, Choice, Options>;
  prompt<Mark extends string>(
    mark: Mark,
    message: Text<Context>,
    options: PromptOptions<Context>,
  ): Chain<Context & Record<Mark, string>, string, Options>;
  prompt(...args: unknown[]): unknown {
    const [mark, message, more] = typeof args[0] === 'string' && isLazyText(args[1]) ? args : [undefined, ...args];
    return this.add(promptLink(mark as string | undefined, message as Text<Values>, more));
  }

  /** Merges what the function gives into the context. */
  load<More extends object>(load: Action<Context, Awaitable<More>>): Chain<Context & More, Output, Options> {
    return this.add(loadLink(load as Action<Values>));
  }

  validate<Key extends keyof Context & string>(
    key: Key,
    test: (value: Context[Key], context: Context) => unknown,
  ): Chain<Context, Output, Options> {
    return this.add(validateLink(key, test as () => unknown));
  }

  update<Key extends keyof Context & string>(
    key: Key,
    update: (value: Context[Key], context: Context) => Awaitable<Context[Key]>,
  ): Chain<Context, Output, Options> {
    return this.add(updateLink(key, update as () => unknown));
  }

  /** Runs a function for its effect, and hands the output of the step before on. */
  do(work: Action<Context>): Chain<Context, Output, Options> {
    return this.add(doLink(work as Action<Values>));
  }

  /** Runs the action of the first row whose tests all hold. */
  match(
    rows: readonly (readonly [...Test<Context>[], Action<Context>])[],
    otherwise?: Action<Context>,
  ): Chain<Context, unknown, Options> {
    return this.add(matchLink(rows, otherwise as Action<Values> | undefined));
  }

  /** Handles a failure of the step before. What it gives is that step's output; it may throw in turn. */
  or<Result>(rescue: (error: Error, context: Context) => Result): Chain<Context, Output | Awaited<Result>, Options> {
    const { links } = this.script;
    const last = links.at(-1) ?? fail('.or() handles the failure of the step before it, and there is none.');
    const rescues = [...(last.rescues ?? []), rescue as () => unknown];
    return new Chain({ ...this.script, links: [...links.slice(0, -1), { ...last, rescues }] }, this.execute);
  }

  /** The phase in which it runs as an entry of `releaseCommands`. By default `publish`. */
  phase(phase: Phase): Chain<Context, Output, Options> {
    return new Chain({ ...this.script, phase }, this.execute);
  }

  /** Runs the script, or continues its unfinished run, and gives the context as it ends. */
  exec(context?: Partial<Context>, options?: Options): Promise<Context> {
    return this.execute(this.script, { ...context }, options) as Promise<Context>;
  }

  private add<Next extends object, Result>(link: Link): Chain<Next, Result, Options> {
    return new Chain({ ...this.script, links: [...this.script.links, link] }, this.execute);
  }
}

function isLazyText(value: unknown): boolean {
  return typeof value === 'string' || typeof value === 'function' || value instanceof Promise;
}
