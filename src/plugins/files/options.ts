import * as v from 'valibot';
import { templateSchema } from '../../config/template.ts';

const entry = v.pipe(
  v.strictObject({
    path: v.pipe(v.string(), v.nonEmpty('expected a path'), v.description('A file in the project, or a glob.')),
    key: v.optional(
      v.pipe(
        v.union([
          v.pipe(v.string(), v.nonEmpty('expected a key')),
          v.pipe(v.array(v.union([v.string(), v.number()])), v.nonEmpty('expected a key')),
        ]),
        v.description(
          'Where the version is in JSON, YAML, TOML or XML, such as "image.tag". A * stands for any one key.',
        ),
      ),
    ),
    format: v.optional(
      v.pipe(
        v.picklist(['json', 'yaml', 'toml', 'xml']),
        v.description("For a key, where the file's ending does not tell."),
      ),
    ),
    pattern: v.optional(
      v.pipe(
        templateSchema(['version', 'major', 'minor', 'patch']),
        v.regex(/\{(version|major|minor|patch)\}/, 'expected {version} in it'),
        v.description('The text around {version}, or around {major}, {minor} and {patch}, in any kind of file.'),
      ),
    ),
    package: v.optional(
      v.pipe(
        v.string(),
        v.description('The package of a workspace whose version it holds. It changes only with that one.'),
      ),
    ),
    prereleases: v.optional(v.pipe(v.boolean(), v.description('With false, a prerelease leaves it as it is.'))),
    baseline: v.optional(
      v.pipe(v.boolean(), v.description('With false, it gets the new version but does not tell the current one.')),
    ),
  }),
  v.check(({ key, pattern }) => (key === undefined) !== (pattern === undefined), 'expected either "key" or "pattern"'),
);

export const filesOptions = v.strictObject({
  files: v.pipe(
    v.array(entry),
    v.nonEmpty('expected at least one file'),
    v.description('The files that hold the version.'),
  ),
});

export type FilesOptions = v.InferOutput<typeof filesOptions>;
export type FileEntry = FilesOptions['files'][number];
