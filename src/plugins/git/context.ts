import { remoteBranchOf } from '../../git/branch.ts';
import type { Remote } from '../../git/remote.ts';
import type { Repository } from '../../git/repository.ts';
import { Problem } from '../../system/problem.ts';
import { tagsOf } from '../../versioning/target.ts';
import type { PlanContext, Release } from '../kit/plugin.ts';
import type { GitOptions } from './options.ts';

/** All that the git checks and steps work with. */
export interface GitContext {
  options: GitOptions;
  release: Release;
  repository: Repository;
  /** Missing where there is none, or nothing is pushed. */
  remote: Remote | undefined;
  tags: string[];
  /** The branch's name on the remote. */
  remoteBranch: string | undefined;
}

export function createGitContext(
  options: GitOptions,
  { project: { repository, remote, directory }, release }: PlanContext,
): GitContext {
  if (!repository) {
    throw new Problem(`${directory} is not in a git repository.`, {
      advice: 'Run `git init`, or take "git" out of releaseCommands.',
    });
  }
  return {
    options,
    release,
    repository,
    remote: options.push ? remote : undefined,
    tags: tagsOf(release.targets),
    remoteBranch: remoteBranchOf(repository, remote, release.branch),
  };
}
