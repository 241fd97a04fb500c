import type { PullRequest, PullRequestText, RequestBranches } from '../../kit/pull-request.ts';
import type { Api, Shape } from '../api.ts';
import type { NotesLimit } from '../notes-limit.ts';

/** The part of a forge's API that deals with pull requests. */
export interface PullRequestApi {
  name: 'pull request' | 'merge request';
  /** From the repository's route. */
  path: string;
  editMethod: 'PATCH' | 'PUT';
  tokenNeeds: string;
  /** A token from here can only read requests. */
  readOnlyTokenSource?: string;
  shape: Shape<ListedRequest>;
  commitMessage: Shape<string>;
  textLimit: NotesLimit;
  /** It may match more than was asked for. */
  listQuery(api: Api, branches: RequestBranches, state: 'open' | 'merged'): URLSearchParams;
  branchFields(branches: RequestBranches): object;
  textFields(text: PullRequestText): object;
  closeFields: object;
  /** From the repository's page. */
  newRequestPath(branches: RequestBranches): string;
}

export interface ListedRequest extends PullRequest, RequestBranches {
  isFromFork: boolean;
  mergedAs: string | undefined;
}
