import { readJournal } from '../../engine/journal.ts';
import type { StoredJournal } from '../../engine/journal-text.ts';
import { toProblem } from '../../system/problem.ts';
import { inCi } from '../../system/terminal.ts';
import type { LoadedProject } from '../project/loaded-project.ts';
import { wasMirrored } from './mirror.ts';
import { JournalRef } from './remote-ref.ts';

/** What this clone and the remote know of releases. */
export interface JournalLookup {
  unfinished?: StoredJournal;
  /**
   * `shared`: the remote holds the unfinished release too. `foreign`: only the remote holds it.
   * `rival`: the remote holds another one. `ended-elsewhere`: the remote held it, and no longer does.
   */
  standing: 'local' | 'shared' | 'foreign' | 'rival' | 'ended-elsewhere';
  /** This clone's last release, finished or aborted. */
  last?: StoredJournal;
  /** The remote still holds `last`, because its run was killed while ending. */
  lingers?: boolean;
  /** Missing where the journal can be on no remote. */
  ref?: JournalRef;
  /** Why the remote could not be asked. */
  unreachable?: string;
}

export async function findJournals(loaded: LoadedProject): Promise<JournalLookup> {
  const { repository, remote } = loaded.project;
  const local = readJournal(loaded.folder);
  const here = local?.progress.ended ? { last: local } : { unfinished: local };
  const { state } = loaded.config;
  const mayBeRemote = state === 'remote' || (state === 'auto' && loaded.config.git?.push);
  if (!repository || !remote || !mayBeRemote) return { ...here, standing: 'local' };

  const ref = new JournalRef(repository, remote);
  const refs = await remote.refsAtStart().catch(toProblem);
  if (refs instanceof Error) return { ...here, standing: 'local', ref, unreachable: refs.message };
  const found = await ref.read(refs);
  const there = found?.progress.ended ? undefined : found;
  if (there && there.progress.id === local?.progress.id) {
    if (here.last) return { ...here, standing: 'local', lingers: true, ref };
    // The remote lags only where a push of ours failed; in every other case another runner has gone on.
    return { unfinished: local.text.startsWith(there.text) ? local : there, standing: 'shared', ref };
  }
  const gone = here.unfinished !== undefined && wasMirrored(loaded.folder, here.unfinished.progress.id);
  if (!there) return { ...here, standing: gone ? 'ended-elsewhere' : 'local', ref };
  return here.unfinished && !gone
    ? { ...here, standing: 'rival', ref }
    : { unfinished: there, standing: 'foreign', ref };
}

export function isOnRemote({ standing }: JournalLookup): boolean {
  return standing === 'shared' || standing === 'foreign';
}

export function wantsRemoteState({ config }: LoadedProject): boolean {
  return config.state === 'remote' || (config.state === 'auto' && inCi());
}
