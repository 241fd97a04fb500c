import type { Lock } from '../../engine/lock.ts';
import type { JournalLookup } from '../journal/find.ts';
import type { Io } from '../project/io.ts';
import type { LoadedProject } from '../project/loaded-project.ts';

/** What every command works with: the project with its config, its journals, the lock and the user. */
export interface Session extends LoadedProject {
  journals: JournalLookup;
  /** Missing in a command that changes nothing. */
  lock: Lock | undefined;
  io: Io;
}
