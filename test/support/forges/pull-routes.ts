import type { RequestStore, StoredRequest } from './requests.ts';
import { type Answer, type Call, ok, REPOSITORY, type Routes, undeclaredFields } from './server.ts';

export interface PullRules {
  url: string;
  store: RequestStore;
  /** Filters and pages the requests, which come newest first. */
  list(call: Call, pulls: any[]): Answer;
  duplicate: Answer;
  /** The `ref` and `label` of a request's head. */
  headNames(request: StoredRequest): { ref: string; label: string };
}

/** The fields are those that GitHub's description and Gitea's modules/structs/pull.go have in common. */
export function pullRoutes({ url, store, list, duplicate, headNames }: PullRules): Routes {
  const describe = (request: StoredRequest | undefined) =>
    request && {
      number: request.number,
      html_url: `${url}/${REPOSITORY}/pull/${request.number}`,
      title: request.title,
      body: request.body,
      state: request.state === 'open' ? 'open' : 'closed',
      merged_at: request.merge ? '2020-01-01T00:00:00Z' : null,
      // GitHub's description: before the merge, this is a trial merge.
      merge_commit_sha: request.merge?.commit ?? 'f'.repeat(40),
      head: { ...headNames(request), repo: { full_name: request.isFromFork ? 'other/tool' : REPOSITORY } },
      base: { ref: request.base, repo: { full_name: REPOSITORY } },
    };
  return {
    'GET /pulls': (call) => {
      const pulls = store.all.toReversed().map(describe);
      return list(
        call,
        pulls.filter((pull) => pull?.state === (call.query.get('state') ?? 'open')),
      );
    },
    'GET /pulls/:number/commits': (_call, number) =>
      ok(store.get(number)?.merge?.messages.map((message) => ({ commit: { message } }))),
    'POST /pulls': ({ json }) => {
      if (!store.tipOf(json.head)) return { status: 422, body: { message: 'head is invalid' } };
      if (store.isOpen(json.head, json.base)) return duplicate;
      return undeclaredFields(json, ['head', 'base', 'title', 'body']) ?? ok(describe(store.add(json)), 201);
    },
    'PATCH /pulls/:number': ({ json }, number) =>
      undeclaredFields(json, ['title', 'body', 'state']) ?? ok(describe(Object.assign(store.get(number)!, json))),
  };
}
