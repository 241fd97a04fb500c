import { Problem } from '../system/problem.ts';
import { type Lazy, type Link, type PromptOptions, resolveLazy, type Tools, type Values } from './script.ts';

// The chain's methods have checked the types; here a context is just values.
type Text = Lazy<string, Values>;
type OfContext = (context: Values, tools: Tools) => unknown;

const LONGEST_TITLE = 56;

export function printLink(mark: string | undefined, text: Text): Link {
  holdRejection(text);
  return {
    mark,
    title: '',
    // Not its text, which may well hold the time of day.
    source: 'print',
    async act({ context, previous, print }) {
      print(String(await resolveLazy(text, context)));
      return previous;
    },
  };
}

export function runLink(mark: string | undefined, work: unknown, always: boolean | undefined): Link {
  const source = `run ${work}`;
  if (typeof work === 'function') {
    return {
      mark,
      always,
      source,
      title: titleOf(work),
      act: (linkContext) => work(linkContext.previous, linkContext.context, linkContext),
    };
  }
  holdRejection(work);
  const line = typeof work === 'string' ? work : undefined;
  return {
    mark,
    always,
    source,
    line,
    title: line ?? 'run the promised shell line',
    act: async ({ sh }) => sh(String(await work)),
  };
}

export function promptLink(mark: string | undefined, message: Text, more: unknown): Link {
  const isOptions = typeof more === 'object' && more !== null && !Array.isArray(more) && !('then' in more);
  const options = (isOptions ? more : { choices: more }) as PromptOptions<Values>;
  for (const lazy of [message, options.choices].flat()) holdRejection(lazy);
  const title = typeof message === 'string' ? message : 'ask a question';
  return { mark, title, source: `prompt ${message}`, prompt: { ...options, message }, act: ({ previous }) => previous };
}

export function loadLink(load: OfContext): Link {
  return quietLink(`load ${load}`, async (context, tools) => Object.assign(context, await load(context, tools)));
}

export function validateLink(key: string, test: (value: unknown, context: Values) => unknown): Link {
  return quietLink(`validate ${key} ${test}`, async (context) => {
    if (await test(context[key], context)) return;
    throw new Problem(`"${key}" did not pass its test: it is ${JSON.stringify(context[key]) ?? 'missing'}`);
  });
}

export function updateLink(key: string, update: (value: unknown, context: Values) => unknown): Link {
  return quietLink(`update ${key} ${update}`, async (context) => {
    context[key] = await update(context[key], context);
  });
}

export function doLink(work: OfContext): Link {
  return { ...quietLink(`do ${work}`, work), title: titleOf(work) };
}

export function matchLink(rows: readonly (readonly unknown[])[], otherwise: OfContext | undefined): Link {
  return {
    title: 'run the first row that matches',
    source: `match ${rows.join(';')} ${otherwise}`,
    async act(linkContext) {
      for (const row of rows) {
        if (await allHold(row.slice(0, -1), linkContext.context))
          return (row.at(-1) as OfContext)(linkContext.context, linkContext);
      }
      return otherwise ? otherwise(linkContext.context, linkContext) : linkContext.previous;
    },
  };
}

/** A function's name as words, or else the start of its body. */
function titleOf(work: { name: string }): string {
  if (work.name) return work.name.replace(/([a-z\d])([A-Z])/g, '$1 $2').toLowerCase();
  const body = String(work)
    .replace(/^(async\s*)?(function\s*\(.*?\)|.*?=>)\s*\{?\s*(return\s|await\s)*/s, '')
    .replace(/\s+/g, ' ')
    .replace(/;?\s*\}$/, '');
  return body.length > LONGEST_TITLE ? `${body.slice(0, LONGEST_TITLE - 1)}…` : body || 'run a function';
}

async function allHold(tests: readonly unknown[], context: Values): Promise<boolean> {
  for (const test of tests) if (!(await resolveLazy(test, context))) return false;
  return true;
}

/** It hands the output of the step before on to the next. */
function quietLink(source: string, work: OfContext): Link {
  return {
    title: '',
    source,
    async act(linkContext) {
      await work(linkContext.context, linkContext);
      return linkContext.previous;
    },
  };
}

/** A promise that fails early is to fail its step, and not the process. */
function holdRejection(value: unknown): void {
  if (value instanceof Promise) value.catch(() => undefined);
}
