import validRange from 'semver/ranges/valid.js';
import * as v from 'valibot';
import { allowFilesOption } from '../kit/package-place.ts';
import { workspaceOptions } from './workspace/options.ts';

const flag = (description: string) => v.pipe(v.boolean(), v.description(description));

export const npmOptions = v.strictObject({
  publish: v.optional(flag('Upload to the registry. Without it, only the version changes.'), true),
  distTag: v.optional(
    v.pipe(
      v.string(),
      v.check(isDistTag, 'expected a name such as "next", which is no version or range'),
      v.description('The dist-tag. By default latest, except for a prerelease or a backport.'),
    ),
  ),
  access: v.optional(
    v.pipe(v.picklist(['public', 'restricted']), v.description("Who may install it. By default npm's own setting.")),
  ),
  provenance: v.optional(flag("Attach a provenance statement. By default npm's own setting.")),
  stage: v.optional(flag('Submit with `npm stage publish`, and pause until the version is approved.'), false),
  publishDirectory: v.optional(
    v.pipe(
      v.string(),
      v.description("The built folder to publish, from the package's own. By default `publishConfig.directory`."),
    ),
  ),
  allowFiles: allowFilesOption,
  allowMissingEntryPoints: v.optional(flag('Publish although main, bin, exports or types point at no packed file.')),
  allowLocalDependencies: v.optional(
    v.pipe(
      v.union([v.array(v.string()), v.boolean()]),
      v.description('The dependencies that may go out although they work only inside the checkout, or true for all.'),
    ),
  ),
  ...workspaceOptions,
});

export type NpmOptions = v.InferOutput<typeof npmOptions>;

export function isDistTag(name: string): boolean {
  return /^\w[\w.~-]*$/.test(name) && !validRange(name);
}
