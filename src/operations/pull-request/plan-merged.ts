import { shortCommit } from '../../git/refs.ts';
import { RELEASE_COMMIT } from '../../plugins/kit/facts.ts';
import type { Request } from '../../release/journal/subject.ts';
import { chooseRelease } from '../../release/plan/versions/choose-release.ts';
import type { ReleaseOptions } from '../../release/project/options.ts';
import { fact } from '../../release/recovery/prepare-again.ts';
import { createRun, newJournal, withRecords } from '../../release/run/create-run.ts';
import type { ReleaseRun } from '../../release/run/release-run.ts';
import { Problem } from '../../system/problem.ts';
import { listSome } from '../../system/words.ts';
import type { Release } from '../../versioning/release.ts';
import { listMainline, PLAIN_DIFF, revertLine, subjectOf } from './commits.ts';
import type { PullRequestContext } from './context.ts';
import { PURPOSE } from './discard.ts';
import { refuseLateBreak } from './late-changes.ts';
import type { MergedRelease } from './merge-evidence.ts';
import { hasSameTargets, proposedTargets, readProposals } from './trailers.ts';

/** The release of a merged request, with its edits and its commit already done. That commit is checked out. */
export async function planMerged(
  context: PullRequestContext,
  merged: MergedRelease,
  request: Request,
  options: ReleaseOptions,
): Promise<ReleaseRun> {
  const { session } = context;
  const { commit, proposal } = merged;
  const exact = { packages: [], message: request.message, exactVersions: proposal.targets };
  const chosen = (await chooseRelease(session, exact, session.io, { fetch: !options.dryRun })).release;
  if (!chosen || !hasSameTargets(proposedTargets(chosen.targets), proposal.targets)) {
    const tags = listSome(proposal.targets.map(({ tag }) => tag));
    throw new Problem(`The merged request is for ${tags}, but the config at ${shortCommit(commit)} gives other tags.`, {
      advice: 'Revert the merge. The next run then makes a new request.',
    });
  }
  const release = await asProposed(context, merged, chosen, request);
  const run = await createRun(session, release, newJournal(session, request, release), options);
  const edits = run.plan.steps.filter((step) => step.edits);
  const done = edits.map(({ mark }) => ({ type: 'done' as const, mark, summary: 'in the merged request' }));
  return withRecords(run, [fact(PURPOSE, 'publish'), fact(RELEASE_COMMIT, commit), ...done], options);
}

/** Where no changelog has the notes, they come from the same commits and change files as the request's did. */
async function asProposed(
  { session, git, branch, warn }: PullRequestContext,
  { commit, proposal: { base } }: MergedRelease,
  release: Release,
  request: Request,
): Promise<Release> {
  if (!(await git.isAncestor(base, commit))) return release;
  const commits = await listMainline(git, base, commit);
  const firstOwn = commits.findIndex(({ message }) => readProposals(message, branch).length > 0);
  const unlisted = commits.slice(0, firstOwn < 0 ? -1 : firstOwn);
  const last = unlisted.at(-1)?.hash;
  if (last) {
    if (request.version === 'auto')
      await refuseLateBreak(session, release, { from: base, to: last }, await revertLine(git, commit));
    const subjects = listSome(unlisted.map((one) => `"${subjectOf(one)}"`));
    warn(`The request was not up to date when it was merged. In the release, but not in its notes: ${subjects}.`);
  }
  // Change files are all that a release commit deletes.
  const deleted = ['-z', '--name-only', '--relative', '--diff-filter=D', last ?? base, commit];
  const changeFiles = (await git.output([...PLAIN_DIFF, ...deleted])).split('\0').filter(Boolean);
  const targets = release.targets.map((target) => (changeFiles.length > 0 ? { ...target, changeFiles } : target));
  return { ...release, head: base, targets };
}
