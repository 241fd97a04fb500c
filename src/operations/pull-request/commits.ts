import { gitLine } from '../../git/command-line.ts';
import type { Git } from '../../git/git.ts';
import { shortCommit } from '../../git/refs.ts';

export interface Commit {
  hash: string;
  tree: string;
  parents: string[];
  author: { name: string; email: string; date: string };
  message: string;
}

const FORMAT = '--format=%H%n%T%n%P%n%an%n%ae%n%aI%n%B';
/** Whatever the user's settings say about diffs. */
export const PLAIN_DIFF = ['diff-tree', '-r', '--no-renames', '--no-ext-diff', '--no-textconv', '--no-color'];

/** The commits that `git log` gives for these arguments, oldest first. */
export async function listCommits(git: Git, args: readonly string[], path?: string): Promise<Commit[]> {
  const flags = ['-z', '--reverse', '--no-show-signature', '--encoding=UTF-8', FORMAT];
  const log = await git.output(['log', ...flags, ...args, '--', ...(path ? [`:(top,literal)${path}`] : [])]);
  return log
    .split('\0')
    .filter(Boolean)
    .map((entry) => {
      const [hash = '', tree = '', parents = '', name = '', email = '', date = '', ...lines] = entry.split('\n');
      const author = { name, email, date };
      return { hash, tree, parents: parents.split(' ').filter(Boolean), author, message: lines.join('\n') };
    });
}

/** The commits that a branch went through after `from`, without those of the branches merged into it. */
export function listMainline(git: Git, from: string, to: string, path?: string): Promise<Commit[]> {
  return listCommits(git, ['--first-parent', to, `^${from}`], path);
}

export function subjectOf({ message }: Pick<Commit, 'message'>): string {
  return message.trim().split('\n')[0]?.trim() ?? '';
}

/** From the repository's root. With `text`, only the files in which it occurs more or less often. */
export async function changedFiles(git: Git, from: string, to: string, text?: string): Promise<string[]> {
  const listing = await git.output([...PLAIN_DIFF, '-z', '--name-only', ...(text ? [`-S${text}`] : []), from, to]);
  return listing.split('\0').filter(Boolean);
}

/** The added and removed lines, which are the same wherever the change is applied. */
export async function changedLines(git: Git, from: string, to: string): Promise<string> {
  const patch = await git.output([...PLAIN_DIFF, '--patch', '--unified=0', from, to]);
  return patch.replace(/^(@@|index) .*\n/gm, '');
}

/** The command that takes a merged request back. */
export async function revertLine(git: Git, commit: string): Promise<string> {
  const [merge] = await listCommits(git, ['--max-count=1', commit]);
  return gitLine('revert', ...(merge?.parents[1] ? ['--mainline=1'] : []), shortCommit(commit));
}
