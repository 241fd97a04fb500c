import * as v from 'valibot';
import { directoryOption, urlOption } from '../kit/package-place.ts';

export const bowerOptions = v.strictObject({
  directory: directoryOption('bower.json'),
  publish: v.optional(
    v.pipe(v.boolean(), v.description('Register the package when `registerVersion` is released.')),
    true,
  ),
  registry: urlOption("The registry. By default the one in Bower's own settings."),
  url: v.optional(
    v.pipe(
      v.string(),
      v.description("The git URL to register. By default bower.json's repository, else the remote's."),
    ),
  ),
});

export type BowerOptions = v.InferOutput<typeof bowerOptions>;
