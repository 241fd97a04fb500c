import validRange from 'semver/ranges/valid.js';
import * as v from 'valibot';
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
  ...workspaceOptions,
});

export type NpmOptions = v.InferOutput<typeof npmOptions>;

export function isDistTag(name: string): boolean {
  return /^\w[\w.~-]*$/.test(name) && !validRange(name);
}
