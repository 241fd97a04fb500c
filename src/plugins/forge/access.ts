import * as v from 'valibot';
import { Problem } from '../../system/problem.ts';
import type { Api } from './api.ts';

/** A repository as GitHub and Gitea describe it. */
export const REPOSITORY = v.object({
  archived: v.optional(v.boolean()),
  has_releases: v.optional(v.boolean()),
  default_branch: v.optional(v.string()),
  permissions: v.nullish(v.object({ pull: v.boolean(), push: v.boolean() })),
});

export function refuseClosed(
  api: Api,
  repository: Pick<v.InferOutput<typeof REPOSITORY>, 'archived' | 'has_releases'>,
): void {
  const state = repository.archived ? 'is archived' : repository.has_releases === false && 'has releases turned off';
  if (state) throw new Problem(`${api.location.repository} ${state}.`, { advice: 'Change that in its settings.' });
}

export function mayNotRelease({ forge, location, token }: Api): Problem {
  return new Problem(`The token from ${token.source} may read ${location.repository}, but not make releases there.`, {
    advice: `It needs ${forge.tokenNeeds}.`,
  });
}
