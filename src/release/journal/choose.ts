import { extendJournal } from '../../engine/journal.ts';
import type { StoredJournal } from '../../engine/journal-text.ts';
import type { Refs } from '../../git/remote.ts';
import type { Repository } from '../../git/repository.ts';
import { inCi } from '../../system/terminal.ts';
import { hasEndedElsewhere, unpushedTags } from './ended-elsewhere.ts';
import type { LocalJournal } from './local.ts';
import type { RemoteJournal } from './remote.ts';
import { type Entries, unrecordedAttempts } from './write-policy.ts';

/**
 * Where a branch's unfinished journal is. `conflicting`: it is local, and the remote holds another one for the branch.
 * `ended-elsewhere`: it is local, and another clone has finished or aborted its release.
 */
export type JournalLocation = 'local' | 'both' | 'remote' | 'conflicting' | 'ended-elsewhere';

interface Choice {
  unfinished?: StoredJournal | undefined;
  location: JournalLocation;
  /** Unpushed tags of a local release that has ended elsewhere, and whose journal is now given up. */
  staleTags?: string[];
}

/** Chooses between a branch's unfinished journal in this clone and the one on the remote. */
export async function chooseJournal(
  local: LocalJournal | undefined,
  there: RemoteJournal | undefined,
  { repository, refs, entries }: { repository: Repository; refs: Refs; entries: Entries },
): Promise<Choice> {
  const fromRemote = there && extendJournal(there.journal, unrecordedAttempts(there.journal.progress, entries));
  if (!local) return { unfinished: fromRemote, location: there ? 'remote' : 'local' };
  if (there && isSame(there.journal)(local.journal)) {
    // Unless the remote's text is the start of ours, another runner has gone on.
    const isOursNewest = local.journal.text.startsWith(there.journal.text);
    return { unfinished: isOursNewest ? local.journal : fromRemote, location: 'both' };
  }
  if (!hasEndedElsewhere(local, refs)) return { unfinished: local.journal, location: there ? 'conflicting' : 'local' };
  const staleTags = await unpushedTags(repository, local, refs);
  if (there) return { unfinished: fromRemote, location: 'remote', staleTags: inCi() ? staleTags : [] };
  // At the release commit, the same request again must not make a second release. A person's tags are left to `abort`.
  const hasMovedOn = repository.head !== (local.origin.commit ?? local.origin.head);
  if (hasMovedOn && (inCi() || staleTags.length === 0)) return { location: 'local', staleTags };
  return { unfinished: local.journal, location: 'ended-elsewhere' };
}

export function isSame(journal: StoredJournal): (other: StoredJournal) => boolean {
  return (other) => other.progress.id === journal.progress.id;
}
