import * as v from 'valibot';
import { templateSchema } from '../../config/template.ts';

const flag = (description: string) => v.pipe(v.boolean(), v.description(description));

const tagTemplate = v.pipe(
  templateSchema(['version', 'name', 'folder']),
  v.includes('{version}', 'expected {version} in it'),
);

export const gitOptions = v.strictObject({
  tag: v.optional(
    v.pipe(
      v.union([tagTemplate, v.literal(false)]),
      v.description('The tag, or false for none. By default the style of the latest version tag, else "v{version}".'),
    ),
  ),
  tags: v.optional(
    v.pipe(v.record(v.string(), tagTemplate), v.description('The tags of single packages of a workspace, by name.')),
  ),
  remote: v.optional(v.pipe(v.string(), v.description("The remote to push to. By default the branch's own."))),
  branch: v.optional(
    v.pipe(
      v.union([v.string(), v.array(v.string())]),
      v.description('The branches that may release; * matches any text.'),
    ),
  ),
  push: v.optional(flag('Push the branch and the tag.'), true),
  commit: v.optional(flag('Make a release commit. Without one, the tag goes on HEAD.'), true),
  sign: v.optional(flag("Sign the commit and the tag, or not. By default git's own settings decide.")),
  add: v.optional(
    v.pipe(
      v.union([templateSchema(['version']), v.array(templateSchema(['version']))]),
      v.description('New files to put in the release commit, as git pathspecs.'),
    ),
  ),
  allowDirty: v.optional(flag('Let edits to tracked files go into the release commit.'), false),
});

export type GitOptions = v.InferOutput<typeof gitOptions>;
