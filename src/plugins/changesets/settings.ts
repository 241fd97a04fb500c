import { join } from 'node:path';
import * as v from 'valibot';
import { parseJson } from '../../edits/json.ts';
import { readTextFile, type TextFile } from '../../edits/text-file.ts';
import { Problem } from '../../system/problem.ts';
import type { DeclaredChanges } from '../kit/plugin.ts';

export const FOLDER = '.changeset';

const names = v.array(v.string());
const configSchema = v.object({
  fixed: v.optional(v.array(names)),
  linked: v.optional(v.array(names)),
  ignore: v.optional(names),
  privatePackages: v.optional(
    v.union([v.boolean(), v.object({ version: v.optional(v.boolean(), true), tag: v.optional(v.boolean(), false) })]),
  ),
  updateInternalDependencies: v.optional(v.picklist(['patch', 'minor']), 'patch'),
});
const prereleaseSchema = v.object({
  mode: v.picklist(['pre', 'exit']),
  tag: v.pipe(v.string(), v.regex(/^[0-9A-Za-z.-]+$/, 'expected a name such as beta')),
  changesets: v.optional(names),
});

/** `pre.json`. Changesets 2 lists what has gone out in `changesets`, and Changesets 3 moves it to the folder `pre`. */
export type PrereleaseState = v.InferOutput<typeof prereleaseSchema> & { file: TextFile };

/** The keys of `config.json` that decide versions. */
export function readRules(directory: string): Omit<DeclaredChanges, 'changes' | 'prerelease'> {
  const file = readTextFile(join(directory, FOLDER, 'config.json'));
  const { privatePackages: given, ...rules } = file ? validated(configSchema, file) : v.parse(configSchema, {});
  return { ...rules, privatePackages: typeof given === 'boolean' ? { version: given, tag: given } : given };
}

export function readPrereleaseState(directory: string): PrereleaseState | undefined {
  const file = readTextFile(join(directory, FOLDER, 'pre.json'));
  return file && { ...validated(prereleaseSchema, file), file };
}

function validated<Output>(schema: v.GenericSchema<unknown, Output>, file: TextFile): Output {
  const parsed = v.safeParse(schema, parseJson(file));
  if (parsed.success) return parsed.output;
  const [issue] = parsed.issues;
  const key = v.getDotPath(issue);
  throw new Problem(`${file.path}: ${key ? `"${key}" is wrong. ` : ''}${issue.message}.`, { advice: 'Fix that file.' });
}
