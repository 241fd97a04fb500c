import type { RequestStore, StoredRequest } from './requests.ts';
import { type Answer, type Call, ok, REPOSITORY, type Routes, undeclaredFields } from './server.ts';

// doc/ci/jobs/ci_job_token.md: a job's token may only read merge requests.
const READ_ONLY: Answer = { status: 401, body: { message: '401 Unauthorized' } };

/** The parameters are those that GitLab's lib/api/merge_requests.rb declares. */
export function mergeRequestRoutes(
  url: string,
  store: RequestStore,
  page: (call: Call, items: unknown[]) => Answer,
): Routes {
  const describe = ({ number, title, body, state, head, base, isFromFork, merge }: StoredRequest) => ({
    iid: number,
    web_url: `${url}/${REPOSITORY}/-/merge_requests/${number}`,
    title,
    description: body,
    state: state === 'open' ? 'opened' : state,
    source_branch: head,
    target_branch: base,
    source_project_id: isFromFork ? 2 : 1,
    target_project_id: 1,
    // With the fast-forward method, the branch itself is rebased, and there is no merge commit.
    sha: merge?.method === 'rebase' ? merge.commit : (merge?.head ?? store.tipOf(head)),
    merge_commit_sha: merge?.method === 'merge' ? merge.commit : null,
    squash_commit_sha: merge?.method === 'squash' ? merge.commit : null,
  });
  return {
    'GET /merge_requests': (call) => {
      const filters = (['state', 'source_branch', 'target_branch'] as const).filter((key) => call.query.has(key));
      const all = store.all.toReversed().map(describe);
      return page(
        call,
        all.filter((one) => filters.every((key) => one[key] === call.query.get(key))),
      );
    },
    'GET /merge_requests/:number/commits': (_call, number) =>
      ok(store.get(number)?.merge?.messages.map((message) => ({ message }))),
    'POST /merge_requests': ({ json, headers }) => {
      const { source_branch: head, target_branch: base, title, description: body } = json;
      if (headers['job-token']) return READ_ONLY;
      if (store.isOpen(head, base))
        return { status: 409, body: { message: ['Another open merge request already exists'] } };
      const declared = ['source_branch', 'target_branch', 'title', 'description'];
      return undeclaredFields(json, declared) ?? ok(describe(store.add({ head, base, title, body })), 201);
    },
    'PUT /merge_requests/:number': ({ json, headers }, number) => {
      if (headers['job-token']) return READ_ONLY;
      const request = store.get(number)!;
      request.title = json.title ?? request.title;
      request.body = json.description ?? request.body;
      if (json.state_event === 'close') request.state = 'closed';
      return undeclaredFields(json, ['title', 'description', 'state_event']) ?? ok(describe(request));
    },
  };
}
