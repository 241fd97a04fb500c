import type { ChangeGit } from './commit.ts';
import type { Git } from './git.ts';
import { findTags } from './refs.ts';

export type ForeignTag = { tag: string; at: string; remote?: string };

/** Which of a release's tags this clone lacks, and one that it has on another commit. */
export async function inspectTags(
  git: Git,
  tags: readonly string[],
  commit: string | undefined,
): Promise<{ missing: string[]; foreign: ForeignTag | undefined }> {
  const found = await findTags(git, tags);
  const [foreign] = [...found].filter(([, at]) => at !== commit).map(([tag, at]) => ({ tag, at }));
  return { missing: tags.filter((tag) => !found.has(tag)), foreign };
}

export function createTag(
  change: ChangeGit,
  tag: string,
  commit: string,
  message: string,
  sign: boolean | undefined,
): Promise<void> {
  // -m alone makes an annotated tag and, unlike --annotate, lets tag.forceSignAnnotated have its say.
  const signing = sign === undefined ? [] : sign ? ['--sign'] : ['--annotate', '--no-sign'];
  return change(['tag', '--cleanup=whitespace', ...signing, '-m', message, tag, commit.slice(0, 12)]);
}

/** Deletes those of these tags that are on this commit. */
export async function deleteTagsOn(
  git: Git,
  change: ChangeGit,
  tags: readonly string[],
  commit: string | undefined,
): Promise<void> {
  const own = [...(await findTags(git, tags))].filter(([, at]) => at === commit).map(([tag]) => tag);
  if (own.length > 0) await change(['tag', '--delete', ...own]);
}
