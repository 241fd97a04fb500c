import { mkdirSync } from 'node:fs';
import { type Journal, openJournal } from '../../engine/journal.ts';
import type { StoredJournal } from '../../engine/journal-text.ts';
import { isLocked, type Lock } from '../../engine/lock.ts';
import { Problem } from '../../system/problem.ts';
import type { Io } from '../project/io.ts';
import type { LoadedProject } from '../project/loaded-project.ts';
import { isOnRemote, type JournalLookup, wantsRemoteState } from './find.ts';
import { clearWork, stateFolder, whileLocked } from './folder.ts';
import { noteBranchAtStop } from './local.ts';
import { RemoteMirror } from './mirror.ts';
import { hasMarker } from './remote-marker.ts';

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
  const { directory, repository } = loaded.project;
  // One lock for all branches, as they share the working tree.
  const root = stateFolder(directory, repository);
  return whileLocked(root, root, async (lock) => {
    try {
      return await work(lock);
    } finally {
      if (repository && !loaded.config.git) await noteBranchAtStop(loaded.folder, repository).catch(() => undefined);
    }
  });
}

/** Whether a run holds the project's lock. */
export function isRunning({ project }: LoadedProject): boolean {
  return isLocked(stateFolder(project.directory, project.repository));
}

/** Makes `stored` this clone's journal, and mirrors it where the remote has it or should have it. */
export function openReleaseJournal(
  loaded: LoadedProject,
  lookup: JournalLookup,
  stored: StoredJournal,
  { emit }: Io,
): Journal {
  const { id } = stored.progress;
  const continues = id === lookup.unfinished?.progress.id;
  if (!continues || lookup.location === 'remote') clearWork(loaded.folder);
  mkdirSync(loaded.folder, { recursive: true });
  const journal = openJournal(loaded.folder, stored);
  const isMirrored =
    continues && (isOnRemote(lookup) || (lookup.unreachable !== undefined && hasMarker(loaded.folder, 'mirrored', id)));
  const warn = (text: string): void => emit({ type: 'warning', text });
  if (lookup.ref && lookup.location !== 'conflicting' && (isMirrored || wantsRemoteState(loaded))) {
    new RemoteMirror(loaded, journal, lookup.ref, isMirrored, warn).attach();
  } else if (!lookup.ref && loaded.config.state === 'remote') {
    warn('There is no git remote to keep the journal on, so only this folder can resume the release.');
  }
  return journal;
}

export async function endJournal(loaded: LoadedProject, journal: Journal, how: 'finished' | 'aborted'): Promise<void> {
  await journal.write({ type: 'ended', at: new Date().toISOString(), how });
  clearWork(loaded.folder);
}
