import type { NotesTarget } from '../../notes/subjects.ts';
import type { Level } from '../../versioning/declared-changes.ts';
import type { Project } from './project.ts';
import type { WorkContext } from './steps.ts';

/** How a plugin takes part in the release notes. */
export interface NotesSource<Options> {
  /** Its steps use the release notes, so the history since the last release must be at hand. */
  needsHistory?: boolean;
  /** Notes from change files, which take the place of the list of commits. */
  declaredNotes?(options: Options, scope: NotesScope): DeclaredNotes;
  /** Decides what the notes are, in place of the default. The first entry that has it is asked. */
  notesWriter?(options: Options, scope: NotesScope, declared: DeclaredNotes | undefined): NotesWriter;
  /** What `foundry change` writes. `setup` is a file by which a project with no config gets this entry. */
  newChangeFile?(project: Project, change: NewChange): NewFile & { setup: NewFile };
}

export interface NewFile {
  /** From the project's folder. */
  file: string;
  content: string;
}

export interface NewChange {
  /** A project of one package need not be named. */
  bumps: { name: string | undefined; level: Level | 'none' }[];
  text: string;
}

export type NotesSubject = NotesTarget;

/** What notes are wanted for. */
export interface NotesScope {
  project: Project;
  /** The commit at which they end. */
  head: string | undefined;
  targets: readonly NotesSubject[];
  /** The notes are of a release that was made earlier, so nothing that is waiting now belongs to them. */
  isPast?: boolean;
  /** Only in a release: its commit message and its date, as `YYYY-MM-DD`. */
  message?: string | undefined;
  date?: string | undefined;
}

/** A draft, in checks and dry runs, has none of these. Only a release has a journal. */
export interface Writing extends Partial<Pick<WorkContext, 'run' | 'recall' | 'remember'>> {
  /** The notes are of a chosen range, so only its commits count. */
  commitsOnly?: boolean;
}

/** Gives Markdown in pieces, as notes may be many megabytes. */
export type NotesWriter = (target: NotesSubject, writing: Writing) => Promise<Iterable<string>>;

/** Gives nothing where no change file is about the target. */
export type DeclaredNotes = (target: NotesSubject, writing: Writing) => Promise<string | undefined>;
