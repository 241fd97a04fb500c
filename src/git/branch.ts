import type { Repository } from './repository.ts';

/** The branch that is checked out, or that a CI job's detached HEAD belongs to. */
export function branchOf(repository: Repository | undefined): string | undefined {
  return repository?.branch ?? repository?.ciBranch;
}

/** The branch's name on the remote. As with `git push`, one that merely started from origin/main keeps its own. */
export function remoteBranchOf(
  { config }: Repository,
  remote: { name: string } | undefined,
  branch: string | undefined,
): string | undefined {
  const followsUpstream =
    /^(upstream|tracking)$/.test(config.get('push.default') ?? '') &&
    config.get(`branch.${branch}.remote`) === remote?.name;
  return (followsUpstream ? config.get(`branch.${branch}.merge`)?.replace('refs/heads/', '') : undefined) ?? branch;
}
