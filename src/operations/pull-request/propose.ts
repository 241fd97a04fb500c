import type { Request } from '../../release/journal/subject.ts';
import { makePlan } from '../../release/plan/plan.ts';
import type { ReleaseOptions } from '../../release/project/options.ts';
import type { Outcome, PullRequestResult } from '../../release/project/results.ts';
import { Notes } from '../../release/run/notes.ts';
import type { Release } from '../../versioning/release.ts';
import { listCommits } from './commits.ts';
import type { PullRequestContext } from './context.ts';
import { prepareCommit } from './prepare-commit.ts';
import { replaceBranch } from './push-branch.ts';
import { type ReleaseBranch, readReleaseBranch } from './release-branch.ts';
import { requestText } from './request-text.ts';
import { syncRequest } from './sync-request.ts';
import { hasSameTargets, type Proposal, proposedTargets } from './trailers.ts';

/** The release commit that is on the release branch. */
interface Pushed {
  commit: string;
  proposal: Proposal;
  /** Only where this run has made the commit. */
  notes?: string[];
}

/** Brings the release branch and its request up to date with this release. */
export async function propose(
  context: PullRequestContext,
  request: Request,
  release: Release,
  options: ReleaseOptions,
): Promise<Outcome> {
  const { session, git } = context;
  const old = await readReleaseBranch(context);
  let pushed = upToDate(context, old, release);
  const ended = pushed ? undefined : await prepareCommit(session, request, release, options);
  if (ended && 'state' in ended && ended.state !== 'previewed') return ended;
  if (options.dryRun) return preview(context, release, pushed);
  if (ended && 'commit' in ended) {
    const [prepared] = await listCommits(git, ['--max-count=1', ended.commit]);
    if (prepared) pushed = { ...(await replaceBranch(context, old, release, prepared)), notes: ended.notes };
  }
  if (!pushed) throw new Error('The release commit was either found or made');
  const pullRequest = await updateRequest(context, release, pushed);
  const advice = pullRequest.url ? 'Merging it publishes the release.' : openByHand(context);
  return { state: 'proposed', exitCode: 0, version: release.version, pullRequest, advice };
}

function upToDate(
  { head }: PullRequestContext,
  branch: ReleaseBranch | undefined,
  { targets }: Release,
): Pushed | undefined {
  if (!branch?.release) return undefined;
  const { commit, proposal } = branch.release;
  const isCurrent = proposal.base === head && hasSameTargets(proposal.targets, proposedTargets(targets));
  return isCurrent ? { commit: commit.hash, proposal } : undefined;
}

async function updateRequest(
  context: PullRequestContext,
  release: Release,
  pushed: Pushed,
): Promise<PullRequestResult> {
  const { session, requests, branch, base } = context;
  if (!requests) return { action: pushed.notes ? 'pushed' : 'unchanged', branch, base };
  const text = async () => {
    const drafts = pushed.notes ? undefined : new Notes(session, await makePlan(session, release));
    const notes = pushed.notes ?? (await Promise.all(release.targets.map((target) => drafts?.draft(target) ?? '')));
    return requestText(release, notes, pushed);
  };
  const { request, action } = await syncRequest(requests, pushed.commit, text, session.io.signal);
  return { action, branch, base, number: request.number, url: request.url };
}

async function preview(
  context: PullRequestContext,
  { version }: Release,
  pushed: Pushed | undefined,
): Promise<Outcome> {
  const { requests, forge, branch, remote, note } = context;
  const [open] = (await requests?.findOpen()) ?? [];
  note(pushed ? `${branch} is up to date.` : `The commit would be pushed to ${branch} on ${remote.name}, with no tag.`);
  if (open) note(`The ${forge?.requestName} ${open.url} would ${pushed ? 'stay open' : 'be updated'}.`);
  else note(requests ? `A ${forge?.requestName} would be opened.` : openByHand(context));
  return { state: 'previewed', exitCode: 0, version };
}

function openByHand({ forge, noAccess, branch, base }: PullRequestContext): string {
  const page = forge ? ` at ${forge.newRequestUrl({ head: branch, base })}` : '';
  return [
    ...(noAccess ? [`${noAccess.message} ${noAccess.advice ?? ''}`.trim()] : []),
    `Open a ${forge?.requestName ?? 'pull request'} from ${branch} into ${base}${page}`,
    `Once it is merged, this same command on ${base} publishes the release.`,
  ].join('\n');
}
