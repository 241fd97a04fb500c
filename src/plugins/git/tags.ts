import { findTags, shortCommit } from '../../git/refs.ts';
import { Problem } from '../../system/problem.ts';
import type { WorkContext } from '../kit/plugin.ts';
import { change } from './change.ts';
import type { GitContext } from './context.ts';

export type ForeignTag = { tag: string; at: string; remote?: string };

export interface TagState {
  missing: string[];
  /** One of the release's tags that is on another commit. */
  foreign: ForeignTag | undefined;
}

export async function inspectTags({ repository, tags }: GitContext, commit: string | undefined): Promise<TagState> {
  const found = await findTags(repository.git, tags);
  return compareTags(tags, (tag) => found.get(tag), commit);
}

function compareTags(
  tags: readonly string[],
  commitOf: (tag: string) => string | undefined,
  commit: string | undefined,
): TagState {
  const placed = tags.map((tag) => ({ tag, at: commitOf(tag) }));
  return {
    missing: placed.filter(({ at }) => at === undefined).map(({ tag }) => tag),
    foreign: placed.find((one): one is ForeignTag => one.at !== undefined && one.at !== commit),
  };
}

export function tagConflict(
  { tag, at, remote }: ForeignTag,
  commit: string | undefined,
): { message: string; advice: string } {
  const ours = commit ? `the release commit ${shortCommit(commit)}` : 'a commit of this release';
  return {
    message: `conflict: the tag ${tag}${remote ? ` on ${remote}` : ''} is on ${shortCommit(at)}, not on ${ours}`,
    advice: remote
      ? 'Someone else released this version. Run `foundry abort` and release another one, unless they withdraw that tag.'
      : `Delete it with \`git tag -d ${tag}\` if it is not needed.`,
  };
}

/** Makes those of the release's tags that this clone lacks. */
export async function ensureTags(gitContext: GitContext, context: WorkContext, commit: string): Promise<void> {
  const { missing, foreign } = await inspectTags(gitContext, commit);
  if (foreign) {
    const { message, advice } = tagConflict(foreign, commit);
    throw new Problem(message, { advice });
  }
  await makeTags({ ...gitContext, tags: missing }, context, commit);
}

export async function makeTags(gitContext: GitContext, context: WorkContext, commit: string): Promise<void> {
  const { sign } = gitContext.options;
  // -m alone makes an annotated tag and, unlike --annotate, lets tag.forceSignAnnotated have its say.
  const signing = sign === undefined ? [] : sign ? ['--sign'] : ['--annotate', '--no-sign'];
  for (const tag of gitContext.tags) {
    const target = gitContext.release.targets.find((one) => one.tag === tag);
    const message = target?.name ? `${target.name} ${target.version}` : gitContext.release.message;
    await change(gitContext, context, [
      'tag',
      '--cleanup=whitespace',
      ...signing,
      '-m',
      message,
      tag,
      commit.slice(0, 12),
    ]);
  }
}
