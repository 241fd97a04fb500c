import * as v from 'valibot';
import { templateSchema } from './template.ts';

const answer = v.union([v.string(), v.boolean()]);

export const markSchema = v.pipe(v.string(), v.regex(/^\w[\w.-]*$/, 'expected letters, digits, "-", "_" and "." only'));

/** What every entry of `releaseCommands` takes. */
export const entrySchema = v.object({
  mark: v.optional(v.pipe(markSchema, v.description('Its name in marks, in place of its type.'))),
  when: v.optional(
    v.pipe(
      v.record(v.string(), v.union([v.string(), v.boolean(), v.array(answer)])),
      v.description('It runs only where these prompts have these answers.'),
    ),
  ),
  always: v.optional(
    v.pipe(v.boolean(), v.description('It runs again on every resume, and when starting at a later mark.')),
  ),
});

export const configSchema = v.strictObject({
  $schema: v.optional(v.string()),
  releaseCommands: v.pipe(
    v.array(v.unknown()),
    v.nonEmpty('expected at least one release command, such as "git"'),
    v.description('What a release does. Steps run phase by phase, and in this order inside a phase.'),
  ),
  registerVersion: v.optional(
    v.pipe(
      v.string(),
      v.regex(/^v?\d+\.\d+\.\d+/, 'expected a version such as "1.0.0"'),
      v.description('Register steps run for this version only.'),
    ),
    '1.0.0',
  ),
  message: v.optional(
    v.pipe(
      templateSchema(['version', 'previousVersion', 'tag', 'date', 'name', 'folder']),
      v.description('The message of the commit and the tag.'),
    ),
    'Release {version}',
  ),
  bumps: v.optional(
    v.pipe(
      v.record(v.string(), v.union([v.picklist(['major', 'minor', 'patch', 'none']), v.literal(false)])),
      v.description('The bump that each type of commit calls for, on top of the defaults; "none" or false for none.'),
    ),
  ),
  leaveOut: v.optional(
    v.pipe(
      v.array(v.string()),
      v.description('Scripts and files that releases leave out on purpose, so that no check warns of them.'),
    ),
  ),
  state: v.optional(
    v.pipe(
      v.picklist(['auto', 'local', 'remote']),
      v.description('Where the journal is kept. "auto" adds the git remote where CI is set and git pushes.'),
    ),
    'auto',
  ),
});
