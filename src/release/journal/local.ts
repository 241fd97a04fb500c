import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readJournal } from '../../engine/journal.ts';
import type { StoredJournal } from '../../engine/journal-text.ts';
import type { Repository } from '../../git/repository.ts';
import { readFileIfPresent } from '../../system/atomic-file.ts';
import { stateFolder, storeFile, workFolder } from './folder.ts';
import { checkoutOf, findOwnRelease, originOf, type ReleaseOrigin } from './ownership.ts';

export interface LocalJournal {
  folder: string;
  journal: StoredJournal;
  origin: ReleaseOrigin;
}

// The state folder itself holds one journal. Others exist only while several branches have unfinished releases.
const MORE_JOURNALS = 'journals';

/** The folder of this checkout's unfinished release, or else a free one for a new release. */
export function journalFolder(directory: string, repository: Repository | undefined): string {
  const root = stateFolder(directory, repository);
  if (!repository) return root;
  const { journals, damaged } = readLocalJournals(root);
  const unfinished = journals.filter(({ journal }) => !journal.progress.ended);
  // A damaged journal may be this branch's, so it is chosen, and `findJournals` reports it.
  const own = findOwnRelease(unfinished, checkoutOf(repository))?.folder ?? [...damaged.keys()][0];
  if (own) return own;
  const taken = new Set(unfinished.map(({ folder }) => folder));
  let free = root;
  for (let number = 2; taken.has(free); number++) free = join(root, MORE_JOURNALS, String(number));
  return free;
}

/** The journals of all branches in a project's state folder, ended ones too, and the errors of those that cannot be read. */
export function readLocalJournals(root: string): { journals: LocalJournal[]; damaged: Map<string, unknown> } {
  const more = join(root, MORE_JOURNALS);
  const journals: LocalJournal[] = [];
  const damaged = new Map<string, unknown>();
  for (const folder of [
    root,
    ...(existsSync(more)
      ? readdirSync(more)
          .filter((name) => /^\d+$/.test(name))
          .map((name) => join(more, name))
      : []),
  ]) {
    try {
      const journal = readJournal(folder);
      const stoppedOn = readFileIfPresent(stoppedOnPath(folder))?.toString();
      if (journal) journals.push({ folder, journal, origin: { ...originOf(journal), stoppedOn } });
    } catch (error) {
      damaged.set(folder, error);
    }
  }
  return { journals, damaged };
}

/** A shell step may switch branches and then fail. Its release has to be found from where it left the user. */
export async function noteBranchAtStop(folder: string, { git, branch }: Repository): Promise<void> {
  const journal = readJournal(folder);
  if (!journal || journal.progress.ended) return;
  const now = (await git.run(['symbolic-ref', 'HEAD'])).stdout.match(/^refs\/heads\/(.+)/)?.[1];
  if (now && now !== branch) storeFile(stoppedOnPath(folder), now);
}

function stoppedOnPath(folder: string): string {
  return join(workFolder(folder), 'stopped-on');
}
