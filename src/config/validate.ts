import * as v from 'valibot';
import { isRecord } from '../system/json.ts';
import { withSuggestion } from '../system/nearest.ts';
import { Problem } from '../system/problem.ts';
import { expandEntry, nameEntries, type RawEntry } from './entries.ts';
import { explainIssues } from './explain.ts';
import { configSchema, entrySchema } from './schema.ts';

/** The validator of each type's own options, loaded when the config names that type. */
export type OptionSchemas = Readonly<Record<string, () => Promise<v.GenericSchema>>>;

export interface Entry extends v.InferOutput<typeof entrySchema> {
  type: string;
  /** Its name in marks. */
  name: string;
  options: unknown;
  /** As the user wrote it, in its long form. */
  raw: RawEntry;
}

export interface Config extends Omit<v.InferOutput<typeof configSchema>, 'releaseCommands' | '$schema'> {
  entries: Entry[];
}

const SHARED_KEYS = ['type', ...Object.keys(entrySchema.entries)];
// JSON has no comments, so people write them as keys, which foundry 4 let pass.
export const COMMENT_KEY = /^(\/\/.*|_.*|comment|description)$/;

/** Validates a config whole, and names every error at once. */
export async function validateConfig(content: unknown, label: string, schemas: OptionSchemas): Promise<Config> {
  const errors: string[] = [];
  const parse = <Output>(schema: v.GenericSchema<unknown, Output>, input: unknown, at: string): Output | undefined => {
    const result = v.safeParse(schema, input);
    if (result.success) return result.output;
    errors.push(...explainIssues(result.issues, schema, at, at ? SHARED_KEYS : []));
    return undefined;
  };
  if (!isRecord(content)) errors.push('expected an object such as { "releaseCommands": ["git", "npm"] }.');
  const top = isRecord(content)
    ? parse(
        configSchema,
        without(content, (key) => COMMENT_KEY.test(key)),
        '',
      )
    : undefined;
  const listed = isRecord(content) && Array.isArray(content.releaseCommands) ? content.releaseCommands : [];
  const types = Object.keys(schemas);

  const entries: Omit<Entry, 'name'>[] = [];
  for (const [index, written] of listed.entries()) {
    const at = `releaseCommands[${index}]`;
    const raw = expandEntry(written, types);
    if (!isRecord(raw)) {
      errors.push(`${at}: expected a name or an object with a "type", but found ${JSON.stringify(raw)}.`);
      continue;
    }
    const type = String(raw.type);
    const schema = types.includes(type) ? await schemas[type]?.() : undefined;
    if (!schema) {
      const error =
        raw.type === undefined ? 'this key is missing.' : withSuggestion(`unknown type "${type}".`, type, types);
      errors.push(`${at}.type: ${error} Expected one of: ${types.join(', ')}.`);
      continue;
    }
    if (type === 'prompt' && raw.mark === undefined)
      errors.push(`${at}.mark: this key is missing. A prompt's answer is kept under it.`);
    // To valibot, a list is an object too.
    if (Array.isArray(raw.when)) errors.push(`${at}.when: expected an object such as { "channel": "live" }.`);
    const options = parse(
      schema,
      without(raw, (key) => SHARED_KEYS.includes(key) || COMMENT_KEY.test(key)),
      at,
    );
    entries.push({ ...parse(entrySchema, raw, at), type, options, raw });
  }
  if (!top || errors.length > 0) {
    throw new Problem(errors.map((error) => `${label}: ${error}`).join('\n'), {
      advice: `Fix ${label}.`,
    });
  }
  const names = nameEntries(entries.map(({ raw }) => raw));
  const { releaseCommands: _listed, $schema: _schema, ...settings } = top;
  return {
    ...settings,
    entries: entries.map((entry, index) => ({ ...entry, name: names[index] ?? entry.type })),
  };
}

function without(record: Record<string, unknown>, unwanted: (key: string) => boolean): Record<string, unknown> {
  return Object.fromEntries(Object.entries(record).filter(([key]) => !unwanted(key)));
}
