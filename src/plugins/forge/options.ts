import * as v from 'valibot';
import { templateSchema } from '../../config/template.ts';
import { allowFilesOption } from '../kit/package-place.ts';
import type { Forge } from './forge.ts';

export type ForgeOptions = v.InferOutput<ReturnType<typeof forgeOptions>>;

export function forgeOptions({ title, hasDrafts }: Forge) {
  const pattern = templateSchema(['version', 'tag', 'name']);
  return v.strictObject({
    assets: v.optional(
      v.pipe(
        v.union([pattern, v.array(pattern)]),
        v.description('Files to attach, as paths or globs. One that starts with ! leaves files out.'),
      ),
    ),
    allowFiles: allowFilesOption,
    draft: v.optional(
      v.pipe(
        v.boolean(),
        v.check((draft) => hasDrafts || !draft, `${title} has no draft releases; put a prompt before this entry`),
        v.description(hasDrafts ? 'Leave the release as a draft.' : `Always false: ${title} has no drafts.`),
      ),
      false,
    ),
    apiUrl: v.optional(
      v.pipe(
        v.string(),
        v.check(isPlainWebUrl, 'expected an http or https URL with no user, password or query'),
        v.description("The root of the server's API. By default it is worked out from the remote."),
      ),
    ),
    repository: v.optional(
      v.pipe(
        v.string(),
        v.regex(/^(https?:\/\/[^/@\s]+\/)?[\w.-]+(\/[\w.-]+)+\/?$/, 'expected "owner/name" or the URL of its page'),
        v.description('The repository, as "owner/name" or the URL of its page. By default the remote.'),
      ),
    ),
  });
}

export function hasAssets({ assets }: ForgeOptions): boolean {
  return assets !== undefined && assets.length > 0;
}

function isPlainWebUrl(text: string): boolean {
  return /^https?:\/\/[^/@?#\s]+(\/[^?#\s]*)?$/.test(text) && URL.canParse(text);
}
