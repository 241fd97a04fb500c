import { shortCommit } from '../../git/refs.ts';
import { createTag, type ForeignTag, inspectTags } from '../../git/tags.ts';
import { quoteWord } from '../../system/command.ts';
import { Problem } from '../../system/problem.ts';
import type { WorkContext } from '../kit/plugin.ts';
import { change } from './change.ts';
import type { GitContext } from './context.ts';

export function tagConflict(
  { tag, at, remote }: ForeignTag,
  commit: string | undefined,
): { message: string; advice: string } {
  const ours = commit ? `the release commit ${shortCommit(commit)}` : 'a commit of this release';
  return {
    message: `conflict: the tag ${tag}${remote ? ` on ${remote}` : ''} is on ${shortCommit(at)}, not on ${ours}`,
    advice: remote
      ? 'Someone else released this version. Run `foundry abort` and release another one, unless they withdraw that tag.'
      : `Delete it with \`git tag -d ${quoteWord(tag)}\` if it is not needed.`,
  };
}

/** Makes those of the release's tags that this clone lacks. */
export async function ensureTags(gitContext: GitContext, context: WorkContext, commit: string): Promise<void> {
  const { missing, foreign } = await inspectTags(gitContext.repository.git, gitContext.tags, commit);
  if (foreign) {
    const { message, advice } = tagConflict(foreign, commit);
    throw new Problem(message, { advice });
  }
  await makeTags({ ...gitContext, tags: missing }, context, commit);
}

export async function makeTags(gitContext: GitContext, context: WorkContext, commit: string): Promise<void> {
  const { tags, release, options } = gitContext;
  for (const tag of tags) {
    const [target, another] = release.targets.filter((one) => one.tag === tag);
    const message = target?.name && !another ? `${target.name} ${target.version}` : release.message;
    await createTag((args) => change(gitContext, context, args), tag, commit, message, options.sign);
  }
}
