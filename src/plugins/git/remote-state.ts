import { networkOptions, type Remote } from '../../git/remote.ts';
import type { GitContext } from './context.ts';
import { compareTags, type TagState } from './tags.ts';

/** What the remote has of this release. */
export interface RemoteState extends TagState {
  tip: string | undefined;
  /** The branch there contains the release commit, or the release has no branch. */
  hasCommit: boolean;
}

export async function inspectRemote(
  { repository: { git }, remoteBranch, tags }: GitContext,
  remote: Remote,
  commit: string,
): Promise<RemoteState> {
  const branchRef = `refs/heads/${remoteBranch}`;
  const refs = await remote.refs([branchRef, 'refs/tags/*']);
  const tip = refs.get(branchRef);
  if (tip && tip !== commit && !(await git.commitOf(tip))) {
    await git.output(
      ['fetch', '--quiet', '--no-tags', '--no-write-fetch-head', '--', await remote.address(), branchRef],
      networkOptions(),
    );
  }
  const { missing, foreign } = compareTags(tags, (tag) => refs.get(`refs/tags/${tag}`), commit);
  return {
    tip,
    hasCommit: remoteBranch === undefined || (tip !== undefined && (await git.isAncestor(commit, tip))),
    missing,
    foreign: foreign && { ...foreign, remote: remote.name },
  };
}
