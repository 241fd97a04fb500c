import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readFileIfPresent } from '../system/atomic-file.ts';
import type { Repository } from './repository.ts';

// These are files with every way of storing refs. The first that exists counts.
const STATE_FILES = {
  'rebase-apply/applying': 'am',
  'rebase-apply': 'rebase',
  'rebase-merge': 'rebase',
  MERGE_HEAD: 'merge',
};
// With reftable these are no files, so git is asked.
const STATE_REFS = { CHERRY_PICK_HEAD: 'cherry-pick', REVERT_HEAD: 'revert' };

/** The git command that has stopped halfway, such as `merge`. */
export async function findOperation({ git, gitDirectory }: Repository): Promise<string | undefined> {
  const byFile = Object.entries(STATE_FILES).find(([file]) => existsSync(join(gitDirectory, file)));
  if (byFile) return byFile[1];
  const commits = await git.commitsOf(Object.keys(STATE_REFS));
  return Object.values(STATE_REFS).find((_operation, index) => commits[index]);
}

/** A rebase detaches HEAD from its branch until it ends. */
export function branchBeingRebased({ gitDirectory }: Repository): string | undefined {
  const [name] = ['rebase-merge', 'rebase-apply'].flatMap(
    (folder) => readFileIfPresent(join(gitDirectory, folder, 'head-name')) ?? [],
  );
  return name?.toString().match(/^refs\/heads\/(.+)/)?.[1];
}
