import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { CheckContext, Target } from '../../plugins/kit/plugin.ts';
import { once } from '../../system/once.ts';
import { unlessAborted } from '../../system/signals.ts';
import type { ReleaseRun } from '../run/release-run.ts';
import { releaseVariables } from '../run/variables.ts';

/** What checks and previews work with. Nothing of it outlasts them. */
export interface Draft extends CheckContext {
  directory: string;
  notes(target: Target): Promise<string>;
}

export async function withDraft<Result>(
  { loaded, plan, notes, commands, io }: ReleaseRun,
  work: (draft: Draft) => Promise<Result>,
): Promise<Result> {
  let folder: string | undefined;
  const draft: Draft = {
    directory: loaded.project.directory,
    notes: (target) => notes.draft(target),
    run: (command) => commands.runQuietly(command),
    variables: once(() => {
      folder = mkdtempSync(join(tmpdir(), 'foundry-check-'));
      return releaseVariables(plan.release, folder, draft.notes, () => undefined);
    }),
  };
  try {
    return await unlessAborted(io.signal, work(draft));
  } finally {
    await commands.idle();
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}
