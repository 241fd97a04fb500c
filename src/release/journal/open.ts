import { type Journal, openJournal } from '../../engine/journal.ts';
import type { StoredJournal } from '../../engine/journal-text.ts';
import type { Lock } from '../../engine/lock.ts';
import { Problem } from '../../system/problem.ts';
import type { Io } from '../project/io.ts';
import type { LoadedProject } from '../project/loaded-project.ts';
import { isOnRemote, type JournalLookup, wantsRemoteState } from './find.ts';
import { clearWork, whileLocked } from './folder.ts';
import { RemoteMirror, wasMirrored } from './mirror.ts';

/** Every command that a release starts inherits this, with the repository's place as its value. */
export const INSIDE_VARIABLE = 'FOUNDRY_RUNNING_IN';

export function placeOf({ project }: LoadedProject): string {
  return project.repository?.commonDirectory ?? project.directory;
}

/** Runs `work` as the project's only run. */
export function withLock<Result>(loaded: LoadedProject, work: (lock: Lock) => Promise<Result>): Promise<Result> {
  if (process.env[INSIDE_VARIABLE] === placeOf(loaded)) {
    throw new Problem('This foundry was started from inside a step of a running release.', {
      advice: 'Take that call out of the step, hook or npm script that makes it.',
    });
  }
  return whileLocked(loaded.folder, loaded.folder, work);
}

/** Makes `stored` this clone's journal, and mirrors it where the remote has it or should have it. */
export function openReleaseJournal(
  loaded: LoadedProject,
  state: JournalLookup,
  stored: StoredJournal,
  { emit }: Io,
): Journal {
  const { id } = stored.progress;
  const continues = id === state.unfinished?.progress.id;
  if (!continues || state.standing === 'foreign') clearWork(loaded.folder);
  const journal = openJournal(loaded.folder, stored);
  const held = continues && (isOnRemote(state) || (state.unreachable !== undefined && wasMirrored(loaded.folder, id)));
  const warn = (text: string): void => emit({ type: 'warning', text });
  if (state.ref && state.standing !== 'rival' && (held || wantsRemoteState(loaded))) {
    new RemoteMirror(loaded, journal, state.ref, held, warn).attach();
  } else if (!state.ref && loaded.config.state === 'remote') {
    warn('There is no git remote to keep the journal on, so only this folder can resume the release.');
  }
  return journal;
}

export async function endJournal(loaded: LoadedProject, journal: Journal, how: 'finished' | 'aborted'): Promise<void> {
  await journal.write({ type: 'ended', at: new Date().toISOString(), how });
  clearWork(loaded.folder);
}
