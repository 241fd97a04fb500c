import { commandFailed } from '../system/command.ts';
import type { Git } from './git.ts';

/** The commits of those of these tags that this clone has. */
export async function findTags(git: Git, names: readonly string[]): Promise<Map<string, string>> {
  if (names.length === 0) return new Map();
  const args = ['cat-file', '--batch-check=%(objectname)'];
  const found = await git.run(args, {
    input: names.map((name) => `refs/tags/${name}^{}\n`).join(''),
  });
  if (found.exitCode !== 0) throw commandFailed({ file: 'git', args }, found);
  const lines = found.stdout.split('\n');
  return new Map(
    names.flatMap((name, index) => (/^[0-9a-f]+$/.test(lines[index] ?? '') ? [[name, lines[index] ?? '']] : [])),
  );
}

export function shortCommit(commit: string): string {
  return commit.slice(0, 7);
}
