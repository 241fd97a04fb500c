import * as v from 'valibot';
import type { ListedRequest, PullRequestApi } from './request-api.ts';

const COMMIT = v.nullish(v.string());
const MERGE_REQUEST = v.object({
  iid: v.number(),
  web_url: v.string(),
  description: v.nullish(v.string()),
  state: v.string(),
  source_branch: v.string(),
  target_branch: v.string(),
  source_project_id: v.nullish(v.number()),
  target_project_id: v.nullish(v.number()),
  sha: COMMIT,
  merge_commit_sha: COMMIT,
  squash_commit_sha: COMMIT,
});

export const gitlabMergeRequests: PullRequestApi = {
  name: 'merge request',
  path: '/merge_requests',
  editMethod: 'PUT',
  tokenNeeds: 'the `api` scope and at least the Developer role',
  readOnlyTokenSource: 'CI_JOB_TOKEN',
  shape: v.pipe(MERGE_REQUEST, v.transform(toListedRequest)),
  commitMessage: v.pipe(
    v.object({ message: v.string() }),
    v.transform(({ message }) => message),
  ),
  textLimit: { most: 1_000_000, unit: 'bytes' },
  listQuery: (_api, { head, base }, state) =>
    new URLSearchParams({ state: state === 'open' ? 'opened' : state, source_branch: head, target_branch: base }),
  branchFields: ({ head, base }) => ({ source_branch: head, target_branch: base }),
  // GitLab runs a line such as `/merge` as a command.
  textFields: ({ title, body }) => ({ title, description: body.replace(/^\//gm, ' /') }),
  closeFields: { state_event: 'close' },
  newRequestPath: ({ head, base }) =>
    `/-/merge_requests/new?${new URLSearchParams({ 'merge_request[source_branch]': head, 'merge_request[target_branch]': base })}`,
};

function toListedRequest(request: v.InferOutput<typeof MERGE_REQUEST>): ListedRequest {
  // A fast-forward makes no merge commit.
  const mergedAs = request.merge_commit_sha ?? request.squash_commit_sha ?? request.sha ?? undefined;
  return {
    number: request.iid,
    url: request.web_url,
    body: request.description ?? '',
    head: request.source_branch,
    base: request.target_branch,
    isFromFork: request.source_project_id !== request.target_project_id,
    mergedAs: request.state === 'merged' ? mergedAs : undefined,
  };
}
