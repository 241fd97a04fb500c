import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { changesFile, type FileEdit } from '../../edits/file-edit.ts';
import type { CheckContext, PackageContents, Packing, Target } from '../../plugins/kit/plugin.ts';
import type { Command, Finished } from '../../system/command.ts';
import { once } from '../../system/once.ts';
import { removeFolder } from '../../system/scratch-folder.ts';
import { unlessAborted } from '../../system/signals.ts';
import type { PlannedStep } from '../plan/planned-step.ts';
import type { ReleaseRun } from '../run/release-run.ts';
import { releaseVariables } from '../run/variables.ts';

/** What checks and previews work with. Nothing of it outlasts them. */
export interface Draft extends CheckContext {
  directory: string;
  run(command: Command, onOutput?: (text: string) => void): Promise<Finished>;
  notes(target: Target): Promise<string>;
  /** The files that a step would change now, asked once. */
  changes(step: PlannedStep): Promise<FileEdit[]>;
  /** What an entry would pack now, asked once. */
  packages(packing: Packing): Promise<PackageContents[]>;
}

export async function withDraft<Result>(
  { session, plan, notes, commands }: ReleaseRun,
  work: (draft: Draft) => Promise<Result>,
): Promise<Result> {
  let folder: string | undefined;
  const previews = new Map<Packing, Promise<PackageContents[]>>();
  const changes = new Map<string, Promise<FileEdit[]>>();
  const changesOf = async ({ edits }: PlannedStep): Promise<FileEdit[]> =>
    (await edits?.({ notes: draft.notes }))?.filter(changesFile) ?? [];
  const draft: Draft = {
    changes(step) {
      const found = changes.get(step.mark) ?? changesOf(step);
      changes.set(step.mark, found);
      return found;
    },
    packages(packing) {
      const preview = previews.get(packing) ?? packing.preview?.(draft) ?? Promise.resolve([]);
      previews.set(packing, preview);
      return preview;
    },
    directory: session.project.directory,
    notes: (target) => notes.draft(target),
    run: (command, onOutput) => commands.runQuietly(command, onOutput),
    variables: once(() => {
      folder = mkdtempSync(join(tmpdir(), 'foundry-check-'));
      return releaseVariables(plan.release, folder, draft.notes, () => undefined);
    }),
  };
  try {
    return await unlessAborted(session.io.signal, work(draft));
  } finally {
    await commands.idle();
    if (folder) removeFolder(folder);
  }
}
