import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { CheckContext, Target } from '../../plugins/plugin.ts';
import { once } from '../../system/once.ts';
import { unlessAborted } from '../../system/signals.ts';
import { releaseVariables } from './variables.ts';
import type { Workshop } from './workshop.ts';

/** What checks and previews work with. Nothing of it outlasts them. */
export interface Draft extends CheckContext {
  directory: string;
  notes(target: Target): Promise<string>;
}

export async function withDraft<Result>(
  { site, plan, notes, commands, surroundings }: Workshop,
  work: (draft: Draft) => Promise<Result>,
): Promise<Result> {
  let folder: string | undefined;
  const draft: Draft = {
    directory: site.project.directory,
    notes: (target) => notes.draft(target),
    run: (command) => commands.runQuietly(command),
    variables: once(() => {
      folder = mkdtempSync(join(tmpdir(), 'foundry-check-'));
      return releaseVariables(plan.release, folder, draft.notes, () => undefined);
    }),
  };
  try {
    return await unlessAborted(surroundings.signal, work(draft));
  } finally {
    await commands.idle();
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}
