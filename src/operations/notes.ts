import { readRangeNotes } from '../release/plan/versions/range-notes.ts';
import type { ProjectOptions } from '../release/project/options.ts';
import { configuredNotes } from '../release/run/notes.ts';
import { loadProject } from './session.ts';

/** The notes of a range as the user typed it, or else of what is unreleased, in pieces. It changes and fetches nothing. */
export async function* notes(options: ProjectOptions, range: string | undefined): AsyncGenerator<string> {
  const loaded = await loadProject(options);
  const { project, config } = loaded;
  yield* readRangeNotes(loaded, range, (head, targets) =>
    configuredNotes(config, { project, head, targets, isPast: head !== project.repository?.head }),
  );
}
