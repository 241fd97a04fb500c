import * as v from 'valibot';
import { allowFilesOption, directoryOption, ignoreOption, workspacesOption } from '../kit/package-place.ts';

const flag = (description: string) => v.pipe(v.boolean(), v.description(description));

export const cargoOptions = v.strictObject({
  directory: directoryOption('Cargo.toml'),
  publish: v.optional(
    v.pipe(v.union([v.boolean(), v.array(v.string())]), v.description('Publish the crates, or only those named.')),
    true,
  ),
  registry: v.optional(
    v.pipe(
      v.string(),
      v.description("A registry's name in Cargo's config. By default the one that cargo would choose."),
    ),
  ),
  crates: v.optional(
    v.pipe(v.array(v.string()), v.description('The crates to release. By default all in `directory`.')),
  ),
  workspaces: workspacesOption,
  ignore: ignoreOption,
  verify: v.optional(flag('Let cargo build each crate before its upload.'), true),
  allowDirty: v.optional(flag('Let files that git does not track go into a crate.'), false),
  allowFiles: allowFilesOption,
  allowLocalDependencies: v.optional(
    v.pipe(
      v.union([v.array(v.string()), v.boolean()]),
      v.description(
        'Crates with `publish = false` that a published crate may need, as the registry has them already; true for all.',
      ),
    ),
  ),
});

export type CargoOptions = v.InferOutput<typeof cargoOptions>;
