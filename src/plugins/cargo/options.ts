import * as v from 'valibot';
import { directoryOption } from '../kit/package-place.ts';

const flag = (description: string) => v.pipe(v.boolean(), v.description(description));

export const cargoOptions = v.strictObject({
  directory: directoryOption('Cargo.toml'),
  publish: v.optional(flag('Publish the crates.'), true),
  registry: v.optional(
    v.pipe(
      v.string(),
      v.description("A registry's name in Cargo's config. By default the one that cargo would choose."),
    ),
  ),
  crates: v.optional(
    v.pipe(v.array(v.string()), v.description('The crates to release. By default all in `directory`.')),
  ),
  verify: v.optional(flag('Let cargo build each crate before its upload.'), true),
  allowDirty: v.optional(flag('Let files that git does not track go into a crate.'), false),
});

export type CargoOptions = v.InferOutput<typeof cargoOptions>;
