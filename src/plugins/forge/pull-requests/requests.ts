import type {
  MergedPullRequest,
  PullRequest,
  PullRequests,
  PullRequestText,
  RequestBranches,
} from '../../kit/pull-request.ts';
import type { Api } from '../api.ts';
import { fitNotes } from '../notes-limit.ts';
import type { PullRequestApi } from './request-api.ts';

const LONGEST_TITLE = 255;

/** One branch's requests, through the part of a forge's API that `requestApi` describes. */
export function pullRequestsOf(api: Api, requestApi: PullRequestApi, branches: RequestBranches): PullRequests {
  const { path, editMethod, shape } = requestApi;
  const list = async (state: 'open' | 'merged', most?: number) =>
    (await api.list(`${path}?${requestApi.listQuery(api, branches, state)}`, shape, most)).filter(
      ({ head, base, isFromFork }) => head === branches.head && base === branches.base && !isFromFork,
    );
  const fields = ({ title, body }: PullRequestText): object =>
    requestApi.textFields({
      title: [...title].length > LONGEST_TITLE ? `${[...title].slice(0, LONGEST_TITLE - 1).join('')}…` : title,
      body: fitNotes(body, requestApi.textLimit),
    });
  const edit = async ({ number }: PullRequest, json: object): Promise<void> =>
    void (await api.change(editMethod, `${path}/${number}`, { json, needs: requestApi.tokenNeeds }));
  return {
    findOpen: async () => (await list('open')).sort((one, other) => one.number - other.number),
    async findLastMerged(): Promise<MergedPullRequest | undefined> {
      const merged = (await list('merged', 100)).filter(({ mergedAs }) => mergedAs);
      const [last] = merged.sort((one, other) => other.number - one.number);
      if (!last?.mergedAs) return undefined;
      const commitMessages = await api.list(`${path}/${last.number}/commits`, requestApi.commitMessage);
      return { ...last, mergedAs: last.mergedAs, commitMessages };
    },
    async create(text) {
      const json = { ...requestApi.branchFields(branches), ...fields(text) };
      return api.read(await api.change('POST', path, { json, needs: requestApi.tokenNeeds }), shape);
    },
    update: (request, text) => edit(request, fields(text)),
    close: (request) => edit(request, requestApi.closeFields),
  };
}
