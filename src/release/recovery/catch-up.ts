import type { JournalRecord } from '../../engine/record.ts';
import { findTags } from '../../git/refs.ts';
import { readWorkingTree } from '../../git/status.ts';
import { releaseCommit } from '../../plugins/kit/facts.ts';
import { tagsOf } from '../../versioning/target.ts';
import { isOnRemote } from '../journal/find.ts';
import { isCommitStep } from '../plan/planned-step.ts';
import type { ReleaseRun } from '../run/release-run.ts';
import { isOnReleaseBranch } from './drift.ts';
import { rerunRecords } from './prepare-again.ts';
import { changeGit } from './undo-commit.ts';

/** The release commit of another machine, where this clone stands before it with a clean tree and so can move to it. */
export async function commitAhead(run: ReleaseRun): Promise<string | undefined> {
  const { project, journals } = run.session;
  const { repository } = project;
  const commit = releaseCommit(run.progress);
  if (!commit || !repository?.head || repository.head === commit || !isOnRemote(journals)) return undefined;
  if (repository.branch && !isOnReleaseBranch(run)) return undefined;
  const { git, head } = repository;
  const isClean = (await readWorkingTree(git, { untracked: false })).edited.length === 0;
  return isClean && (await git.isAncestor(head, commit)) ? commit : undefined;
}

export async function fastForward(run: ReleaseRun, commit: string): Promise<void> {
  const { repository } = run.session.project;
  if (repository) await changeGit(run, repository)(['merge', '--quiet', '--ff-only', commit]);
}

/** Tags that this clone lacks are fetched where the remote has them. Gives the records that have the others made again. */
export async function restoreTags(run: ReleaseRun): Promise<JournalRecord[]> {
  const { project, config } = run.session;
  const { repository, remote } = project;
  const commit = releaseCommit(run.progress);
  if (!repository || !commit) return [];
  const tags = tagsOf(run.plan.release.targets);
  const here = await findTags(repository.git, tags);
  const missing = tags.filter((tag) => !here.has(tag)).map((tag) => `refs/tags/${tag}`);
  if (missing.length === 0) return [];
  const there = config.git?.push ? await remote?.refsAtStart() : undefined;
  const pushed = missing.filter((ref) => there?.get(ref) === commit);
  if (pushed.length > 0) await remote?.fetch(pushed.map((ref) => `${ref}:${ref}`));
  return pushed.length < missing.length ? rerunRecords(run, run.plan.steps.filter(isCommitStep)) : [];
}
