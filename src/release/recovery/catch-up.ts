import { extendJournal } from '../../engine/journal.ts';
import type { StoredJournal } from '../../engine/journal-text.ts';
import { readWorkingTree } from '../../git/status.ts';
import { releaseCommit } from '../../plugins/kit/facts.ts';
import type { Plan } from '../plan/plan.ts';
import { branchOf, type LoadedProject } from '../project/loaded-project.ts';
import { reopen } from './realign.ts';

/** The release commit, where this clone stands before it with a clean tree, and so can move to it with nothing lost. */
export async function commitAhead(
  { project: { repository } }: LoadedProject,
  { release }: Plan,
  { progress }: StoredJournal,
): Promise<string | undefined> {
  const commit = releaseCommit(progress);
  if (!commit || !repository?.head || repository.head === commit) return undefined;
  if (repository.branch && branchOf(repository) !== release.branch) return undefined;
  const { git, head } = repository;
  const clean = (await readWorkingTree(git, { untracked: false })).edited.length === 0;
  return clean && (await git.isAncestor(head, commit)) ? commit : undefined;
}

/** Ignored build output does not travel, so the shell steps that made it run again. */
export function withRebuild(stored: StoredJournal, { steps }: Plan): StoredJournal {
  const builds = steps.filter((step) => step.phase === 'update-files' && step.runsUserCode && !step.question);
  const needed = steps.some(({ mark }) => !stored.progress.isSettled(mark));
  return needed ? extendJournal(stored, reopen(builds, stored)) : stored;
}
