import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import type { StepContext } from '../../engine/step.ts';
import { readWorkingTree } from '../../git/status.ts';
import { releaseCommit } from '../../plugins/kit/facts.ts';
import { sha256Of } from '../../system/file-hash.ts';
import { pathFrom } from '../../system/paths.ts';
import { recordedChanges } from '../journal/file-changes.ts';
import { SOURCE } from '../journal/recovery-facts.ts';
import type { ReleaseRun } from './release-run.ts';

/** What the steps have seen: a commit, and the hash of each file that differs from it (`null` where it is gone). */
export type Source = { head: string; files: Record<string, string | null> };

/** Whether a changed source matters. Where the user's own lines do all the work, as in foundry 4, they decide. */
export function tracksSource({ session: { project, config }, plan }: ReleaseRun): boolean {
  return project.repository !== undefined && (config.git !== undefined || plan.steps.some(({ packing }) => packing));
}

/** Journals the source as it is now, unless the release commit stands for it. */
export async function recordSource(run: ReleaseRun, journal: Pick<StepContext, 'remember'>): Promise<void> {
  const { project, config } = run.session;
  if (!project.repository || !tracksSource(run) || (config.git?.commit && releaseCommit(run.progress))) return;
  const { git, root } = project.repository;
  const { head, edited } = await readWorkingTree(git, { untracked: false });
  const paths = new Set([
    ...edited.map((path) => pathFrom(project.directory, join(root, path))),
    ...run.plan.steps.flatMap(({ mark }) => recordedChanges(run.progress, mark).map(({ path }) => path)),
  ]);
  const files: Source['files'] = {};
  for (const path of paths) files[path] = await hashOfFile(join(project.directory, path));
  await journal.remember(SOURCE, { head, files });
}

export async function hashOfFile(path: string): Promise<string | null> {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  // A submodule has no content of its own.
  return stats ? sha256Of(path).catch(() => 'no file') : null;
}
