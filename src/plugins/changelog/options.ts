import * as v from 'valibot';
import { messagePattern } from '../../notes/changes.ts';

const text = v.pipe(v.string(), v.nonEmpty('expected a text that is not empty'));
const pattern = v.pipe(text, v.check(isPattern, 'expected a regular expression'));
const oneOrMore = (item: v.GenericSchema<string>, description: string) =>
  v.optional(v.pipe(v.union([item, v.array(item)]), v.description(description)));

export const changelogOptions = v.strictObject({
  file: v.optional(
    v.pipe(
      v.union([text, v.literal(false)]),
      v.description('The changelog, or false to write none. By default the one that exists, else CHANGELOG.md.'),
    ),
  ),
  packages: v.optional(
    v.pipe(
      v.union([v.boolean(), v.literal('only')]),
      v.description(
        'Whether each released package that has a changelog gets a section. "only" leaves out the changelog at the root.',
      ),
    ),
  ),
  authors: v.optional(v.pipe(v.boolean(), v.description('Names who wrote each change.'))),
  paths: oneOrMore(text, 'Only commits that touch these git pathspecs are in the notes.'),
  include: oneOrMore(pattern, 'Only commits whose message matches one of these regular expressions are in the notes.'),
  exclude: oneOrMore(pattern, 'Commits whose message matches one of these regular expressions are left out.'),
  command: v.optional(
    v.pipe(text, v.description('A shell line that reads the changes as JSON on stdin, and prints the notes.')),
  ),
});

export type ChangelogOptions = v.InferOutput<typeof changelogOptions>;

function isPattern(source: string): boolean {
  try {
    return Boolean(messagePattern(source));
  } catch {
    return false;
  }
}
