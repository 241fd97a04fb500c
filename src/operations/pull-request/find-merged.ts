import { shortCommit } from '../../git/refs.ts';
import type { Request } from '../../release/journal/subject.ts';
import { chooseRelease, releaseOf } from '../../release/plan/versions/choose-release.ts';
import { NOT_RELEASED_YET } from '../../versioning/plan/explain.ts';
import { compareVersions, parseVersion } from '../../versioning/version.ts';
import { changedFiles } from './commits.ts';
import type { PullRequestContext } from './context.ts';
import { byForge, bySquashedChanges, bySubject, byTrailers, type MergedRelease } from './merge-evidence.ts';
import { readReleaseBranch, releasedAt } from './release-branch.ts';
import { hasSameTargets, proposedVersion } from './trailers.ts';

/** The release that has been merged into HEAD's history, and is still to be published. */
export async function findMergedRelease(context: PullRequestContext): Promise<MergedRelease | undefined> {
  const reported = await byForge(context);
  if (reported && (await isPending(context, reported))) return reported;
  // A forge may be slow to tell, and a branch can be merged without it.
  const branch = await readReleaseBranch(context);
  for (const find of [byTrailers, bySquashedChanges]) {
    const found = await find(context, branch);
    if (!found || (reported && hasSameTargets(found.proposal.targets, reported.proposal.targets))) continue;
    if (await isPending(context, found)) return found;
  }
  return undefined;
}

/** Where there is no forge to ask, and a squash has left nothing of the next release but its title. */
export async function findMergedByTitle(
  context: PullRequestContext,
  request: Request,
): Promise<MergedRelease | undefined> {
  if (context.requests) return undefined;
  // Quietly, as the version is chosen again for the request, which also reports any problem.
  const silent = { ask: undefined, emit: () => {} };
  const next = await chooseRelease(context.session, request, silent, { fetch: false }).catch(() => undefined);
  if (!next?.release) return undefined;
  // Packages that have changed since the merge are in the next release, and not in the merged request's title.
  const waiting = next.release.targets.filter(({ why }) => why === NOT_RELEASED_YET);
  const isPart = waiting.length > 0 && waiting.length < next.release.targets.length;
  const part = isPart && releaseOf(context.session, waiting, request.message);
  const found = (part && (await bySubject(context, part))) || (await bySubject(context, next.release));
  return found && (await isPending(context, found)) ? found : undefined;
}

async function isPending(context: PullRequestContext, merged: MergedRelease): Promise<boolean> {
  if (releasedAt(context, merged.proposal) || (await isSuperseded(context, merged))) return false;
  if (!(await isReverted(context, merged))) return true;
  const version = proposedVersion(merged.proposal);
  context.note(`${version} was merged as ${shortCommit(merged.commit)} and then reverted, so it is not published.`);
  return false;
}

/** Someone has since released a higher version from this commit or a later one. */
async function isSuperseded({ git, refs }: PullRequestContext, { commit, proposal }: MergedRelease): Promise<boolean> {
  for (const { tag, version } of proposal.targets) {
    const [before, after = ''] = `refs/tags/${tag}`.split(version);
    for (const [ref, tagged] of refs) {
      if (before === undefined || !ref.startsWith(before) || !ref.endsWith(after)) continue;
      const theirs = parseVersion(ref.slice(before.length, ref.length - after.length));
      if (!theirs || compareVersions(theirs, version) <= 0 || !(await git.commitOf(tagged))) continue;
      if (await git.isAncestor(commit, tagged)) return true;
    }
  }
  return false;
}

/** A file into which the merge wrote a version no longer has it. */
async function isReverted({ git, head }: PullRequestContext, { commit, proposal }: MergedRelease): Promise<boolean> {
  if (commit === head) return false;
  const base = (await git.commitOf(proposal.base)) ?? `${commit}^`;
  for (const version of new Set(proposal.targets.map((target) => target.version))) {
    const [atMerge, now] = await Promise.all([
      changedFiles(git, base, commit, version),
      changedFiles(git, base, head, version),
    ]);
    if (atMerge.some((path) => !now.includes(path))) return true;
  }
  return false;
}
