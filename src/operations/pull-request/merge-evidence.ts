import type { Release } from '../../versioning/release.ts';
import { type Commit, changedFiles, changedLines, listCommits, listMainline, subjectOf } from './commits.ts';
import type { PullRequestContext } from './context.ts';
import type { ReleaseBranch } from './release-branch.ts';
import { BRANCH_TRAILER, type Proposal, proposedTargets, readProposals, withoutCiSkip } from './trailers.ts';

export interface MergedRelease {
  /** The commit that the merge moved the base branch to. It gets the tags. */
  commit: string;
  proposal: Proposal;
}

const NOTES_FILE = /\.(md|markdown|rst|txt|adoc)$|(^|\/)[A-Z]+$/;
// What Azure DevOps puts before a request's title, and the others after it.
const AROUND_TITLE = /^Merged PR \d+: | \((pull request )?[#!]\d+\)$/g;

export async function byForge(context: PullRequestContext): Promise<MergedRelease | undefined> {
  const request = await context.requests?.findLastMerged();
  if (!request || !/^[0-9a-f]+$/.test(request.mergedAs)) return undefined;
  if (!(await context.git.isAncestor(request.mergedAs, context.head))) return undefined;
  const proposal = await newestProposal(context, request.commitMessages);
  return proposal && { commit: request.mergedAs, proposal };
}

/** A merge and a rebase keep the release commit's message, and most squashes quote it. */
export async function byTrailers(
  context: PullRequestContext,
  releaseBranch: ReleaseBranch | undefined,
): Promise<MergedRelease | undefined> {
  const { git, head, branch } = context;
  const pattern = `${BRANCH_TRAILER}: ${branch.replace(/[.+(){}|$]/g, '[$&]')}[[:space:]]*$`;
  const [found] = await listCommits(git, ['--max-count=1', '--extended-regexp', `--grep=${pattern}`, head]);
  const proposal = found && (await newestProposal(context, [found.message]));
  if (!found || !proposal) return undefined;
  const descendants = (await git.output(['rev-list', '--ancestry-path', head, `^${found.hash}`, '--'])).split('\n');
  const later = (await listMainline(git, found.hash, head)).filter(({ hash }) => descendants.includes(hash));
  const [next] = later;
  if (next && next.parents[0] !== found.hash) return { commit: next.hash, proposal };
  return { commit: await lastRebased(context, found, later, releaseBranch), proposal };
}

/** A squash with a message of its own makes the same changes as the branch, if that is still there. */
export async function bySquashedChanges(
  { git, head }: PullRequestContext,
  releaseBranch: ReleaseBranch | undefined,
): Promise<MergedRelease | undefined> {
  if (!releaseBranch?.release) return undefined;
  const { tip, release } = releaseBranch;
  const base = (await git.run(['merge-base', head, tip])).stdout.trim();
  const [path] = base && base !== head ? await changedFiles(git, base, tip) : [];
  if (path === undefined) return undefined;
  const wanted = await changedLines(git, base, tip);
  for (const { hash, parents } of await listMainline(git, base, head, path)) {
    if (parents[0] && (await changedLines(git, parents[0], hash)) === wanted)
      return { commit: hash, proposal: release.proposal };
  }
  return undefined;
}

export async function bySubject(
  { git, head, branch }: PullRequestContext,
  { message, targets }: Release,
): Promise<MergedRelease | undefined> {
  const title = subjectOf({ message: withoutCiSkip(message) });
  const search = ['--first-parent', '--fixed-strings', `--grep=${title}`, head];
  const since = await git.commitsOf(targets.flatMap(({ previousTag }) => previousTag ?? []));
  const commits = await listCommits(git, [...search, ...since.flatMap((commit) => (commit ? [`^${commit}`] : []))]);
  const found = commits.findLast((commit) => subjectOf(commit).replace(AROUND_TITLE, '') === title);
  const base = found?.parents[0];
  return base
    ? { commit: found.hash, proposal: { targets: proposedTargets(targets), branch, base, kept: [] } }
    : undefined;
}

/** A rebase puts people's commits after the release commit. Without the branch, they are told by editing only its notes. */
async function lastRebased(
  { git, refs, branch }: PullRequestContext,
  release: Commit,
  later: readonly Commit[],
  releaseBranch: ReleaseBranch | undefined,
): Promise<string> {
  // After a fast-forward, the branch's own tip is among them.
  const tip = refs.get(`refs/heads/${branch}`);
  if (later.length === 0 || !release.parents[0] || tip === release.hash) return release.hash;
  if (tip && later.some(({ hash }) => hash === tip)) return tip;
  const notes = (await changedFiles(git, release.parents[0], release.hash)).filter((path) => NOTES_FILE.test(path));
  let last = release.hash;
  for (const commit of later) {
    const isTheirs = releaseBranch
      ? releaseBranch.otherCommits.some(
          (one) => one.author.date === commit.author.date && subjectOf(one) === subjectOf(commit),
        )
      : editsOnly(await changedFiles(git, last, commit.hash), notes);
    if (!isTheirs) break;
    last = commit.hash;
  }
  return last;
}

function editsOnly(paths: readonly string[], allowed: readonly string[]): boolean {
  return paths.length > 0 && paths.every((path) => allowed.includes(path));
}

/** Where a host forbids force-pushing, the branch still has the proposals that were replaced. */
async function newestProposal(
  { git, branch }: PullRequestContext,
  messages: readonly string[],
): Promise<Proposal | undefined> {
  let newest: Proposal | undefined;
  for (const proposal of messages.flatMap((message) => readProposals(message, branch))) {
    if (!newest || ((await git.commitOf(proposal.base)) && (await git.isAncestor(newest.base, proposal.base))))
      newest = proposal;
  }
  return newest;
}
