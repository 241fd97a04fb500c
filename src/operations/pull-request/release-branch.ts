import { type Commit, changedFiles, listMainline } from './commits.ts';
import type { PullRequestContext } from './context.ts';
import { isUnchanged, type Proposal, readProposals } from './trailers.ts';

/** What the release branch on the remote has beyond the base branch. */
export interface ReleaseBranch {
  tip: string;
  /** Missing where it is merged, or where someone has rewritten the branch. */
  release: { commit: Commit; proposal: Proposal; isAmended: boolean } | undefined;
  /** Oldest first. */
  otherCommits: Commit[];
}

export async function readReleaseBranch({
  git,
  head,
  branch,
  refs,
}: PullRequestContext): Promise<ReleaseBranch | undefined> {
  const tip = refs.get(`refs/heads/${branch}`);
  if (!tip) return undefined;
  const commits = await listMainline(git, head, tip);
  const [release] = commits.flatMap((commit) =>
    readProposals(commit.message, branch).map((proposal) => ({ commit, proposal, isAmended: !isUnchanged(commit) })),
  );
  return { tip, release, otherCommits: commits.filter((commit) => commit !== release?.commit) };
}

/** The commit on which a proposal's tags are, once it has been released. */
export function releasedAt({ refs }: PullRequestContext, { targets }: Proposal): string | undefined {
  return targets.map(({ tag }) => refs.get(`refs/tags/${tag}`)).find(Boolean);
}

/** Whether the branch has work of people's that has not gone out with a release. */
export async function hasPeoplesWork(
  context: PullRequestContext,
  { tip, release, otherCommits }: ReleaseBranch,
): Promise<boolean> {
  if (otherCommits.length === 0 && !release?.isAmended) return false;
  const { git } = context;
  const released = release && releasedAt(context, release.proposal);
  if (!release || !released || !(await git.commitOf(released))) return true;
  // After a squash or a rebase their commits have other hashes, so the files are compared.
  const edited = await changedFiles(git, release.isAmended ? release.proposal.base : release.commit.hash, tip);
  const differing = await changedFiles(git, released, tip);
  return edited.some((path) => differing.includes(path));
}
