import { branchOf } from '../../git/branch.ts';
import type { Remote } from '../../git/remote.ts';
import type { Repository } from '../../git/repository.ts';
import type { LoadedProject } from '../../release/project/loaded-project.ts';
import { Problem } from '../../system/problem.ts';

export interface BaseBranch {
  repository: Repository;
  remote: Remote;
  base: string;
  head: string;
}

/** The branch that is released. Throws where the project cannot release through pull requests. */
export function readBaseBranch({ project: { repository, remote }, config }: LoadedProject): BaseBranch {
  if (!repository?.head || !remote) {
    throw new Problem('--pr needs a git repository with a commit and a remote.', {
      advice: 'Push the project to a remote, or release without --pr.',
    });
  }
  const { git } = config;
  if (!git?.commit || !git.push || git.tag === false) {
    throw new Problem(
      '--pr needs the config to commit, tag and push: a tag is what shows that a merged release is published.',
      {
        advice: 'List "git" in releaseCommands, with none of "commit", "tag" and "push" set to false.',
      },
    );
  }
  const base = branchOf(repository);
  if (base === undefined || /^foundry\/(release|kept)\//.test(base)) {
    throw new Problem(
      base ? `${base} is a branch of foundry's own.` : 'HEAD is detached, so there is no branch to release.',
      {
        advice: 'Run this on the branch that releases are merged into. In CI, run it only for pushes to that branch.',
      },
    );
  }
  return { repository, remote, base, head: repository.head };
}
