import * as v from 'valibot';
import type { ListedRequest, PullRequestApi } from './request-api.ts';

const BRANCH = v.object({
  ref: v.string(),
  label: v.nullish(v.string()),
  // Null where the fork has been deleted.
  repo: v.nullish(v.object({ full_name: v.optional(v.string()) })),
});
const PULL = v.object({
  number: v.number(),
  html_url: v.string(),
  body: v.nullish(v.string()),
  merged_at: v.nullish(v.string()),
  merge_commit_sha: v.nullish(v.string()),
  head: BRANCH,
  base: BRANCH,
});

/** What GitHub's and Gitea's pull requests have in common. */
const pulls: Omit<PullRequestApi, 'listQuery' | 'tokenNeeds'> = {
  name: 'pull request',
  path: '/pulls',
  editMethod: 'PATCH',
  shape: v.pipe(PULL, v.transform(toListedRequest)),
  commitMessage: v.pipe(
    v.object({ commit: v.object({ message: v.string() }) }),
    v.transform(({ commit }) => commit.message),
  ),
  textLimit: { most: 65_535, unit: 'bytes' },
  branchFields: ({ head, base }) => ({ head, base }),
  textFields: (text) => text,
  closeFields: { state: 'closed' },
  newRequestPath: ({ head, base }) => `/compare/${[base, head].map(encodeBranch).join('...')}`,
};

export const githubPulls: PullRequestApi = {
  ...pulls,
  tokenNeeds:
    'write access to "Pull requests". In a workflow that is `pull-requests: write`, with "Allow GitHub Actions to create and approve pull requests" turned on in the settings',
  listQuery: ({ location }, { head, base }, state) =>
    new URLSearchParams({
      state: state === 'open' ? 'open' : 'closed',
      head: `${location.repository.split('/')[0]}:${head}`,
      base,
    }),
};

export const giteaPulls: PullRequestApi = {
  ...pulls,
  tokenNeeds: 'the `write:repository` scope; in a workflow, `pull-requests: write`',
  // It has no filter for the head branch.
  listQuery: (_api, _branches, state) =>
    new URLSearchParams(state === 'open' ? { state } : { state: 'closed', sort: 'recentupdate' }),
};

function toListedRequest(pull: v.InferOutput<typeof PULL>): ListedRequest {
  const { number, html_url, body, merged_at, merge_commit_sha, head, base } = pull;
  return {
    number,
    url: html_url,
    body: body ?? '',
    // Once the branch is deleted, Gitea has its name only in the label.
    head: head.ref.startsWith('refs/pull/') ? (head.label ?? '') : head.ref,
    base: base.ref,
    isFromFork: head.repo === null || (Boolean(base.repo) && head.repo?.full_name !== base.repo?.full_name),
    // Before the merge, GitHub gives the commit of a trial merge here.
    mergedAs: (merged_at && merge_commit_sha) || undefined,
  };
}

function encodeBranch(branch: string): string {
  return branch.split('/').map(encodeURIComponent).join('/');
}
