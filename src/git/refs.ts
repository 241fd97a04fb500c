import type { Git } from './git.ts';

/** The commits of those of these tags that this clone has. */
export async function findTags(git: Git, names: readonly string[]): Promise<Map<string, string>> {
  const commits = await git.commitsOf(names.map((name) => `refs/tags/${name}`));
  return new Map(names.flatMap((name, index) => (commits[index] ? [[name, commits[index]]] : [])));
}

export function shortCommit(commit: string): string {
  return commit.slice(0, 7);
}
