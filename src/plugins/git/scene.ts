import type { Remote } from '../../system/git/remote.ts';
import type { Repository } from '../../system/git/repository.ts';
import { Problem } from '../../system/problem.ts';
import type { PlanContext, Release } from '../plugin.ts';
import { tagsOf } from '../target.ts';
import type { GitOptions } from './options.ts';

/** All that the git checks and steps work with. */
export interface Scene {
  options: GitOptions;
  release: Release;
  repository: Repository;
  /** Missing where there is none, or nothing is pushed. */
  remote: Remote | undefined;
  tags: string[];
  /** The branch's name on the remote. */
  remoteBranch: string | undefined;
}

export function setScene(
  options: GitOptions,
  { project: { repository, remote, directory }, release }: PlanContext,
): Scene {
  if (!repository) {
    throw new Problem(`${directory} is not in a git repository.`, {
      advice: 'Run `git init`, or take "git" out of releaseCommands.',
    });
  }
  const { config } = repository;
  const { branch } = release;
  // As `git push` does: a branch that merely started from origin/main must not be pushed there.
  const followsUpstream =
    /^(upstream|tracking)$/.test(config.get('push.default') ?? '') &&
    config.get(`branch.${branch}.remote`) === remote?.name;
  const upstream = followsUpstream ? config.get(`branch.${branch}.merge`)?.replace('refs/heads/', '') : undefined;
  return {
    options,
    release,
    repository,
    remote: options.push ? remote : undefined,
    tags: tagsOf(release.targets),
    remoteBranch: upstream ?? branch,
  };
}
