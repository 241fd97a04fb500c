import * as v from 'valibot';
import { PHASES } from '../../config/phases.ts';
import { Problem } from '../../system/problem.ts';

const text = v.string();
const step = v.pipe(
  v.looseObject({
    phase: v.picklist(PHASES),
    title: text,
    part: v.optional(text),
    run: v.optional(v.function()),
    edits: v.optional(v.function()),
  }),
  v.check(
    ({ run, edits }) => (run === undefined) !== (edits === undefined),
    'expected either a `run` or an `edits` function',
  ),
);

/** What a plugin's functions must give, where a wrong answer could pass for a right one. */
const RESULTS: Readonly<Record<string, v.GenericSchema>> = {
  plan: v.looseObject({
    steps: v.array(step),
    checks: v.optional(v.array(v.looseObject({ title: text, run: v.function() }))),
    packing: v.optional(v.looseObject({ title: text, pack: v.function() })),
  }),
  isDone: v.variant('state', [
    v.looseObject({ state: v.picklist(['done', 'not-done']) }),
    v.looseObject({ state: v.literal('conflict'), message: text }),
  ]),
  hasPublished: v.boolean(),
  edits: v.array(v.looseObject({ path: text, before: v.optional(v.instance(Buffer)), after: v.instance(Buffer) })),
  pack: v.array(v.looseObject({ id: text, path: text })),
  currentVersions: v.array(v.looseObject({ file: text, version: text })),
};

export function checkResult(name: string, result: unknown, label: string): unknown {
  // An arrow function often gives whatever its last call gave.
  if (name === 'run')
    return typeof result === 'string' || Array.isArray(result) || v.is(v.object({ warning: text }), result)
      ? result
      : undefined;
  const parsed = RESULTS[name] && v.safeParse(RESULTS[name], result);
  if (!parsed || parsed.success) return result;
  const [issue] = parsed.issues;
  throw new Problem(
    `the plugin ${label} gave a wrong result from \`${name}\`${issue.path ? ` at ${v.getDotPath(issue)}` : ''}: ${issue.message}`,
    {
      advice: 'Fix or update the plugin.',
    },
  );
}
