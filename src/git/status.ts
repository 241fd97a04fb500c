import type { Git } from './git.ts';

/** Paths are from the repository's root. */
export interface WorkingTree {
  head: string;
  edited: string[];
  untracked: string[];
}

// How many space-separated fields come before the path, by the kind of entry.
const FIELDS_BEFORE_PATH: Record<string, number> = { '1': 8, u: 10, '?': 1 };

export async function readWorkingTree(git: Git, { untracked }: { untracked: boolean }): Promise<WorkingTree> {
  const args = [
    'status',
    '--porcelain=v2',
    '-z',
    '--branch',
    '--no-ahead-behind',
    '--no-renames',
    '--ignore-submodules=dirty',
  ];
  const status = await git.output([...args, `--untracked-files=${untracked ? 'normal' : 'no'}`]);
  const tree: WorkingTree = { head: '', edited: [], untracked: [] };
  for (const entry of status.split('\0')) {
    const fields = entry.split(' ');
    const skipped = FIELDS_BEFORE_PATH[fields[0] ?? ''];
    if (fields[1] === 'branch.oid') tree.head = fields[2] ?? '';
    if (skipped) (fields[0] === '?' ? tree.untracked : tree.edited).push(fields.slice(skipped).join(' '));
  }
  return tree;
}
