import type { Undone } from '../../engine/step.ts';
import { findCommitByMessage } from '../../git/find-commit.ts';
import { findTags, shortCommit } from '../../git/refs.ts';
import { toProblem } from '../../system/problem.ts';
import { listSome } from '../../system/words.ts';
import type { WorkContext } from '../kit/plugin.ts';
import { change, pathsFromRoot } from './change.ts';
import type { GitContext } from './context.ts';
import { inspectRemote } from './remote-state.ts';

export const STAGING = 'git-staging';

/** Noted before the commit is made: what it goes on, and what was staged for it. */
export type Staging = { parent?: string; edited: string[]; added: string[] };

/** Removes the unpushed tags and commit. The working tree is left alone, so no edit can be lost here. */
export async function undoCommit(
  gitContext: GitContext,
  context: WorkContext,
  commit: string | undefined,
): Promise<Undone> {
  const staging = context.recall<Staging>(STAGING);
  if (commit === undefined) {
    if (staging) await unstage(gitContext, context, staging);
    return { state: 'untouched' };
  }
  const published = await publishedParts(gitContext, context, commit);
  const tags = [...(await findTags(gitContext.repository.git, gitContext.tags))].filter(
    ([tag, at]) => at === commit && !published.tags.includes(tag),
  );
  if (tags.length > 0) await change(gitContext, context, ['tag', '--delete', ...tags.map(([tag]) => tag)]);
  if (published.tags.length > 0 || (published.commit && staging)) {
    return {
      state: 'stays',
      summary: `${listSome([shortCommit(commit), ...published.tags])}, on ${gitContext.remote?.name}`,
    };
  }
  const removedTags = gitContext.tags.length > 0 ? `the tag ${listSome(gitContext.tags)}` : 'no tag';
  if (!staging) return { state: 'undone', summary: `removed ${removedTags}` };
  const kept = await removeCommit(gitContext, context, staging);
  if (kept) return { state: 'stays', summary: `removed ${removedTags}, but ${kept}` };
  return { state: 'undone', summary: `removed the commit ${shortCommit(commit)} and ${removedTags}` };
}

async function publishedParts(
  gitContext: GitContext,
  context: WorkContext,
  commit: string,
): Promise<{ commit: boolean; tags: string[] }> {
  const { remote, repository, tags } = gitContext;
  if (!remote) return { commit: false, tags: [] };
  try {
    const { hasCommit, missing, foreign } = await inspectRemote(gitContext, remote, commit);
    return { commit: hasCommit, tags: tags.filter((tag) => !missing.includes(tag) && tag !== foreign?.tag) };
  } catch (error) {
    context.warn(`${remote.name} could not be asked, so it may have the release commit: ${toProblem(error).message}`);
    const tracked = await repository.git.output(['for-each-ref', '--count=1', `--contains=${commit}`, 'refs/remotes/']);
    return { commit: tracked !== '', tags: tracked === '' ? [] : tags };
  }
}

/** Says why, where the commit has to stay. */
async function removeCommit(
  gitContext: GitContext,
  context: WorkContext,
  staging: Staging,
): Promise<string | undefined> {
  const { git } = gitContext.repository;
  // By its message, because a `git pull --rebase` may have rewritten it.
  const commit = await findCommitByMessage(git, staging.parent, gitContext.release.message);
  if (commit && commit !== gitContext.repository.head) {
    return `kept the commit, as yours are on top of it: \`git revert ${shortCommit(commit)}\` takes it back`;
  }
  if (commit) {
    const parent = await git.commitOf(`${commit}^`);
    await change(
      gitContext,
      context,
      parent ? ['update-ref', '-m', 'foundry abort', 'HEAD', parent, commit] : ['update-ref', '-d', 'HEAD', commit],
    );
  }
  await unstage(gitContext, context, staging);
  return undefined;
}

async function unstage(gitContext: GitContext, context: WorkContext, { edited, added }: Staging): Promise<void> {
  const { args, input } = pathsFromRoot(edited);
  if (edited.length > 0) await change(gitContext, context, ['reset', '--quiet', ...args], { input });
  if (added.length > 0) await change(gitContext, context, ['reset', '--quiet', '--', ...added]);
}
