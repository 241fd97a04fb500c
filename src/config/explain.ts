import type * as v from 'valibot';
import { isRecord } from '../system/json.ts';
import { suggestNearest, withSuggestion } from '../system/nearest.ts';

type Issue = v.BaseIssue<unknown>;

const KINDS: Record<string, string> = {
  string: 'a text',
  boolean: 'true or false',
  number: 'a number',
  Array: 'a list',
  Object: 'an object',
};

/** One line for each issue: the key, what was expected, and the nearest valid name. */
export function explainIssues(
  issues: readonly Issue[],
  schema: unknown,
  at: string,
  extraKeys: readonly string[] = [],
): string[] {
  return issues
    .flatMap((issue) => withOtherUnknownKeys(issue, schema))
    .flatMap((issue) => {
      const keys = issue.path?.map(({ key }) => key) ?? [];
      const place = keys.reduce<string>(
        (path, key) => (typeof key === 'number' ? `${path}[${key}]` : path ? `${path}.${key}` : String(key)),
        at,
      );
      // Of a union's options, the one that got furthest says most.
      const deeper = issue.issues?.filter(({ path, kind }) => path || kind === 'validation') ?? [];
      if (deeper.length > 0) return explainIssues(deeper.slice(0, 1), schemasAt(schema, keys), place);
      const siblings = (): string[] => [
        ...keysOf(schemasAt(schema, keys.slice(0, -1))),
        ...(keys.length === 1 ? extraKeys : []),
      ];
      return `${place || 'the config'}: ${explain(issue, String(keys.at(-1)), siblings)}`;
    });
}

/** valibot stops at an object's first unknown key. */
function withOtherUnknownKeys(issue: Issue, schema: unknown): Issue[] {
  const last = issue.path?.at(-1);
  if (issue.expected !== 'never' || last?.type !== 'object') return [issue];
  const before = issue.path?.slice(0, -1) ?? [];
  const known = keysOf(
    schemasAt(
      schema,
      before.map(({ key }) => key),
    ),
  );
  return Object.keys(last.input)
    .filter((key) => !known.includes(key))
    .map((key) => ({ ...issue, path: issue.path?.with(-1, { ...last, key }) as Issue['path'] }));
}

function explain(
  { kind, expected, received, input, message, path }: Issue,
  key: string,
  siblings: () => string[],
): string {
  if (expected === 'never')
    return `${withSuggestion('unknown key.', key, siblings())} Expected one of: ${siblings().join(', ')}.`;
  if (path?.at(-1)?.origin === 'key') return 'this key is missing.';
  if (kind === 'validation' || !expected || expected === 'unknown')
    return /[.?]$/.test(message) ? message : `${message}.`;
  const options = expected.replace(/[()]/g, '').split(' | ');
  const names = options.flatMap((option) => option.match(/^"(.*)"$/)?.[1] ?? []);
  const hint = typeof input === 'string' ? suggestNearest(input, names) : '';
  return `expected ${options.map(inWords).join(' or ')}, but found ${inWords(received)}. ${hint}`.trim();
}

function inWords(kind: string): string {
  return KINDS[kind] ?? kind;
}

/** The schemas that can apply at a key path, looking through optionals and unions. */
function schemasAt(schema: unknown, keys: readonly unknown[]): Record<string, unknown>[] {
  if (Array.isArray(schema)) return schema.flatMap((option) => schemasAt(option, keys));
  if (!isRecord(schema)) return [];
  const inner = schema.wrapped ?? schema.options;
  if (inner) return schemasAt(inner, keys);
  if (keys.length === 0) return [schema];
  const child = isRecord(schema.entries) ? schema.entries[String(keys[0])] : (schema.item ?? schema.value);
  return schemasAt(child, keys.slice(1));
}

function keysOf(schemas: readonly Record<string, unknown>[]): string[] {
  return [...new Set(schemas.flatMap(({ entries }) => (isRecord(entries) ? Object.keys(entries) : [])))];
}
