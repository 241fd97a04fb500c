import { changesFile } from '../../edits/file-edit.ts';
import { CREATED_FILES } from '../../plugins/kit/facts.ts';
import type { ActionStep, EditStep, WorkContext } from '../../plugins/kit/plugin.ts';
import { pathFrom } from '../../system/paths.ts';
import { listSome } from '../../system/words.ts';
import { recordChanges, recordedChanges, setFile } from '../journal/file-changes.ts';
import type { LoadedProject } from '../project/loaded-project.ts';

/** Makes a step of a plugin's edits, which asks the files whether it is done. */
export function editStep({ phase, title, edits }: EditStep, loaded: LoadedProject): ActionStep {
  const summary = (context: WorkContext): string =>
    listSome([...new Set(recordedChanges(context, context.mark).map(({ path }) => path))]) || 'nothing to change';
  return {
    phase,
    title,
    async run(context) {
      const changes = (await edits(context))
        .filter(changesFile)
        .map(({ path, before, after, deletes }) => ({ path, before, after: deletes ? undefined : after }));
      const created = changes
        .filter(({ before }) => !before)
        .map(({ path }) => pathFrom(loaded.project.directory, path));
      if (created.length > 0) {
        await context.remember(CREATED_FILES, [
          ...new Set([...(context.recall<string[]>(CREATED_FILES) ?? []), ...created]),
        ]);
      }
      await recordChanges(changes, loaded, context);
      for (const { path, after } of changes) setFile(path, after);
      return summary(context);
    },
    isDone: async (context) =>
      (await edits(context)).some(changesFile) ? { state: 'not-done' } : { state: 'done', summary: summary(context) },
  };
}
