import { type ChangeGit, isOnAnyRemoteBranch, STAGING, type Staging, uncommit, unstage } from '../../git/commit.ts';
import { networkOptions } from '../../git/remote.ts';
import type { Repository } from '../../git/repository.ts';
import { deleteTagsOn } from '../../git/tags.ts';
import { releaseCommit } from '../../plugins/kit/facts.ts';
import { commandFailed } from '../../system/command.ts';
import { tagsOf } from '../../versioning/target.ts';
import type { ReleaseRun } from '../run/release-run.ts';
import { findOwnCommit } from './release-commit.ts';

export function changeGit({ commands }: ReleaseRun, { git }: Repository): ChangeGit {
  return async (args, input) => {
    const finished = await commands.run(git.command(args, { ...networkOptions(), input }));
    if (finished.exitCode !== 0) throw commandFailed({ file: 'git', args }, finished);
  };
}

/** Deletes the local tags on the release commit, but for those that are `pushed`. */
export async function deleteReleaseTags(
  run: ReleaseRun,
  repository: Repository,
  pushed: readonly string[] = [],
): Promise<void> {
  const tags = tagsOf(run.plan.release.targets).filter((tag) => !pushed.includes(tag));
  await deleteTagsOn(repository.git, changeGit(run, repository), tags, releaseCommit(run.progress));
}

/** Takes the release's own commit off the branch where it is the last one. Gives that commit where it has to stay. */
export async function removeReleaseCommit(run: ReleaseRun, repository: Repository): Promise<string | undefined> {
  const { git } = repository;
  const staging = run.progress.recall<Staging>(STAGING);
  if (!staging) return undefined;
  const change = changeGit(run, repository);
  const commit = releaseCommit(run.progress) && (await findOwnCommit(run));
  if (commit && (commit !== repository.head || (await isOnAnyRemoteBranch(git, commit)))) return commit;
  if (commit) await uncommit(git, change, commit);
  await unstage(change, staging);
  return undefined;
}
