import type { PullRequestResult } from '../../release/project/results.ts';
import type { PullRequestContext } from './context.ts';
import { BranchMoved, deleteBranch } from './push-branch.ts';
import { hasPeoplesWork, readReleaseBranch } from './release-branch.ts';

/** With nothing left to release: closes the request, and deletes its branch unless people have worked on it. */
export async function closeRequest(
  context: PullRequestContext,
  { dryRun }: { dryRun: boolean },
): Promise<PullRequestResult | undefined> {
  const { requests, remote, base, branch, head, note } = context;
  const [open = [], releaseBranch] = await Promise.all([requests?.findOpen(), readReleaseBranch(context)]);
  const [request] = open;
  if (!request && !releaseBranch) return undefined;
  if (dryRun) return void (request && note(`${request.url} would be closed.`));
  // The request may be a newer job's.
  const ref = `refs/heads/${base}`;
  if ((await remote.refs([ref])).get(ref) !== head) throw new BranchMoved(`${base} keeps moving.`);
  for (const one of open) await requests?.close(one);
  if (releaseBranch && (await hasPeoplesWork(context, releaseBranch))) {
    context.warn(`There is nothing to release, but ${branch} stays, as someone has committed to it.`);
  } else if (releaseBranch && !(await deleteBranch(context, releaseBranch))) {
    note(`${remote.name} does not let ${branch} be deleted, so it stays.`);
  }
  return request && { action: 'closed', branch, base, number: request.number, url: request.url };
}
