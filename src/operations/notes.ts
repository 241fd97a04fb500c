import type { NotesScope } from '../plugins/kit/plugin.ts';
import { currentVersions, independentPackages } from '../release/plan/versions/choose-release.ts';
import { notesForRange } from '../release/plan/versions/range-notes.ts';
import { loadProject } from '../release/project/loaded-project.ts';
import type { ProjectOptions } from '../release/project/options.ts';
import { configuredNotes } from '../release/run/notes.ts';

/** The notes of a range as the user typed it, or else of what is unreleased, in pieces. It changes and fetches nothing. */
export async function* notes(options: ProjectOptions, range: string | undefined): AsyncGenerator<string> {
  const loaded = await loadProject(options);
  const { project, config } = loaded;
  const request = {
    project,
    range,
    tag: config.git?.tag,
    files: await currentVersions(loaded, { lenient: true }),
    changelog: config.entries.find(({ type }) => type === 'changelog')?.options,
    packages: await independentPackages(loaded),
    writerFor: (head: NotesScope['head'], targets: NotesScope['targets']) =>
      configuredNotes(config, { project, head, targets }),
  };
  yield* notesForRange(request);
}
