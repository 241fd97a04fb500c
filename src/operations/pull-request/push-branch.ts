import { type PushReport, readPushReport } from '../../git/push-report.ts';
import { shortCommit } from '../../git/refs.ts';
import { networkOptions } from '../../git/remote.ts';
import { uploadTimeoutMs } from '../../system/limits.ts';
import { Problem } from '../../system/problem.ts';
import { count, listSome } from '../../system/words.ts';
import type { Release } from '../../versioning/release.ts';
import { buildBranch, carryCommits, isCopy } from './build-branch.ts';
import { type Commit, subjectOf } from './commits.ts';
import type { PullRequestContext } from './context.ts';
import { hasPeoplesWork, type ReleaseBranch, releasedAt } from './release-branch.ts';
import { type Proposal, proposedTargets } from './trailers.ts';

/** Another job, or a person, has moved the release branch since it was read. */
export class BranchMoved extends Problem {}

/** Puts the prepared commit on the release branch. People's commits there are carried over, and kept on another branch. */
export async function replaceBranch(
  context: PullRequestContext,
  old: ReleaseBranch | undefined,
  release: Release,
  prepared: Commit,
): Promise<{ commit: string; proposal: Proposal }> {
  const { rootGit, branch, head } = context;
  const isPending = old?.release !== undefined && !releasedAt(context, old.release.proposal);
  const hasWork = old !== undefined && (await hasPeoplesWork(context, old));
  const carried = hasWork && isPending ? await carryCommits(rootGit, old.otherCommits, prepared) : [];
  const kept = isPending ? [...(old.release?.proposal.kept ?? [])] : [];
  if (hasWork) {
    const amended = old.release?.isAmended ? [old.release.commit] : [];
    const left = [...amended, ...old.otherCommits.filter((one) => !carried.some(({ original }) => original === one))];
    const name = left.length > 0 || !old.otherCommits.every(isCopy) ? await keepBranch(context, old.tip) : undefined;
    if (name && left.length > 0) kept.push(name);
    if (name) context.warn(describeKept(branch, name, carried.length, left));
  }
  const proposal = { targets: proposedTargets(release.targets), branch, base: head, kept };
  const push = async (oldTip?: string): Promise<{ commit: string; report: PushReport }> => {
    const { releaseCommit, tip } = await buildBranch(context, { prepared, proposal, carried, oldTip });
    return { commit: releaseCommit, report: await moveBranch(context, old?.tip, tip) };
  };
  let pushed = await push();
  // Some hosts forbid force-pushing.
  if (old && pushed.report.rejected.size > 0) pushed = await push(old.tip);
  if (pushed.report.exitCode !== 0) throw pushFailed(context, branch, pushed.report);
  return { commit: pushed.commit, proposal };
}

/** Gives false where the host does not allow it. */
export async function deleteBranch(context: PullRequestContext, { tip }: ReleaseBranch): Promise<boolean> {
  return (await moveBranch(context, tip, '')).exitCode === 0;
}

async function keepBranch(context: PullRequestContext, tip: string): Promise<string> {
  const name = `${context.branch.replace('/release/', '/kept/')}-${shortCommit(tip)}`;
  const report = await runPush(context, [`${tip}:refs/heads/${name}`]);
  if (report.exitCode !== 0) throw pushFailed(context, name, report);
  return name;
}

function describeKept(branch: string, keptAs: string, carried: number, left: readonly Commit[]): string {
  const subjects = listSome(left.map((commit) => `"${subjectOf(commit)}"`));
  return [
    `Someone has committed to ${branch}, which is now made again. It is kept as it was in the branch ${keptAs}.`,
    ...(carried > 0 ? [`${count(carried, 'commit')} could be carried over.`] : []),
    ...(left.length > 0 ? [`Not carried over, and to be made again if still wanted: ${subjects}.`] : []),
  ].join(' ');
}

async function moveBranch(context: PullRequestContext, from: string | undefined, to: string): Promise<PushReport> {
  const ref = `refs/heads/${context.branch}`;
  const report = await runPush(context, [`--force-with-lease=${ref}:${from ?? ''}`, `${to}:${ref}`]);
  if (report.exitCode === 0) return report;
  const now = (await context.remote.refs([ref])).get(ref);
  // The reply to a push that arrived may have been lost.
  if ((now ?? '') === to) return { ...report, exitCode: 0, rejected: new Map() };
  if (now !== from) throw new BranchMoved(`${context.branch} keeps being moved by someone else.`);
  return report;
}

async function runPush({ git, remote, change }: PullRequestContext, args: readonly string[]): Promise<PushReport> {
  const push = ['push', '--no-follow-tags', remote.name, ...args, '--porcelain'];
  return readPushReport(await change(git.command(push, networkOptions(uploadTimeoutMs()))));
}

function pushFailed({ remote }: PullRequestContext, branch: string, { cause }: PushReport): Problem {
  return new Problem(`${branch} could not be pushed to ${remote.name}: ${cause}`, {
    advice: 'Let this job create and update branches whose names start with foundry/.',
  });
}
