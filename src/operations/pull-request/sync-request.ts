import type { PullRequest, PullRequests, PullRequestText } from '../../plugins/kit/pull-request.ts';
import { withRetries } from '../../system/retry.ts';
import { textMarker } from './request-text.ts';

export type SyncedRequest = { request: PullRequest; action: 'created' | 'updated' | 'unchanged' };

/** Leaves exactly one open request, with the text for this release commit. */
export function syncRequest(
  requests: PullRequests,
  releaseCommit: string,
  text: () => Promise<PullRequestText>,
  signal: AbortSignal,
): Promise<SyncedRequest> {
  const sync = async (): Promise<SyncedRequest> => {
    let open = await requests.findOpen();
    let created: PullRequest | undefined;
    if (open.length === 0) {
      // Another job may be making one at this moment, or the reply may be lost. Either way, the list tells.
      const result = await requests.create(await text()).catch((error: unknown) => ({ error }));
      created = 'error' in result ? undefined : result;
      open = await requests.findOpen();
      if ('error' in result && open.length === 0) throw result.error;
    }
    const [request = created, ...duplicates] = open;
    if (!request) throw new Error('A request was either found or created');
    for (const duplicate of duplicates) await requests.close(duplicate);
    if (request.number === created?.number) return { request, action: 'created' };
    if (request.body.includes(textMarker(releaseCommit))) return { request, action: 'unchanged' };
    await requests.update(request, await text());
    return { request, action: 'updated' };
  };
  return withRetries(sync, { signal });
}
