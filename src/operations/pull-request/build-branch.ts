import { join } from 'node:path';
import type { Git } from '../../git/git.ts';
import { withScratchFolder } from '../../system/scratch-folder.ts';
import { type Commit, PLAIN_DIFF } from './commits.ts';
import type { PullRequestContext } from './context.ts';
import { messageWithTrailers, type Proposal } from './trailers.ts';

/** Someone's commit, with the tree that it gives on top of the new release commit. */
export type CarriedCommit = { original: Commit; tree: string };

const CARRIED = /^Foundry-Carried-From: [0-9a-f]+$/m;

/** Applies people's commits to the new release commit, without touching the checkout. Those that conflict are left out. */
export function carryCommits(git: Git, commits: readonly Commit[], onto: Commit): Promise<CarriedCommit[]> {
  return withScratchFolder(async (folder) => {
    const patch = join(folder, 'patch');
    const options = { env: { GIT_INDEX_FILE: join(folder, 'index') } };
    const carried: CarriedCommit[] = [];
    for (const original of commits) {
      const [parent, otherParent] = original.parents;
      if (!parent || otherParent) continue;
      await git.output(['read-tree', carried.at(-1)?.tree ?? onto.tree], options);
      await git.output([...PLAIN_DIFF, '--binary', '--full-index', `--output=${patch}`, parent, original.hash]);
      const applied = await git.run(['apply', '--cached', '--3way', '--whitespace=nowarn', patch], options);
      if (applied.exitCode === 0) carried.push({ original, tree: (await git.output(['write-tree'], options)).trim() });
    }
    return carried;
  });
}

/** An earlier run made this copy, and kept the original. */
export function isCopy({ message }: Commit): boolean {
  return CARRIED.test(message);
}

export interface BranchContents {
  /** As the commit step made it. */
  prepared: Commit;
  proposal: Proposal;
  carried: readonly CarriedCommit[];
  /** Becomes a second parent, so that no force is needed to push the branch. */
  oldTip?: string;
}

/** Writes the release commit with its trailers, and people's commits on top of it. */
export async function buildBranch(
  context: PullRequestContext,
  { prepared, proposal, carried, oldTip }: BranchContents,
): Promise<{ releaseCommit: string; tip: string }> {
  const isSigned = /^gpgsig/m.test(
    (await context.git.output(['cat-file', 'commit', prepared.hash])).split('\n\n')[0] ?? '',
  );
  const write = async ({ tree, parents, author, message }: Omit<Commit, 'hash'>): Promise<string> => {
    const args = [
      'commit-tree',
      isSigned ? '--gpg-sign' : '--no-gpg-sign',
      ...parents.flatMap((one) => ['-p', one]),
      tree,
    ];
    const env = { GIT_AUTHOR_NAME: author.name, GIT_AUTHOR_EMAIL: author.email, GIT_AUTHOR_DATE: author.date };
    return (await context.git.output(['-c', 'i18n.commitEncoding=UTF-8', ...args], { env, input: message })).trim();
  };
  const releaseCommit = await write({
    ...prepared,
    parents: [proposal.base, ...(oldTip ? [oldTip] : [])],
    message: messageWithTrailers(prepared.message, proposal, prepared.tree),
  });
  let tip = releaseCommit;
  for (const { original, tree } of carried) {
    const message = isCopy(original)
      ? original.message
      : `${original.message.trim()}\n\nFoundry-Carried-From: ${original.hash}\n`;
    tip = await write({ ...original, tree, parents: [tip], message });
  }
  return { releaseCommit, tip };
}
