import { statSync } from 'node:fs';
import type { JournalRecord } from '../../engine/record.ts';
import { isBuildStep, type PlannedStep } from '../plan/planned-step.ts';
import type { ReleaseRun } from '../run/release-run.ts';
import { findPublicSteps } from './exposure.ts';
import { rerunRecords } from './prepare-again.ts';

/** Where there is no commit to compare with: the records that have lost edits, and packages of older files, made again. */
export async function untrackedSourceRecords(run: ReleaseRun): Promise<JournalRecord[]> {
  return rerunRecords(run, [...(await lostEdits(run)), ...(await outdatedBuilds(run))]);
}

async function lostEdits(run: ReleaseRun): Promise<PlannedStep[]> {
  const finished = run.plan.steps.filter(({ mark, edits }) => edits && run.progress.of(mark).state === 'done');
  const verdicts = await Promise.all(
    finished.map((step) => step.isDone?.(run.contextOf(step.mark)).catch(() => undefined)),
  );
  return finished.filter((_step, index) => verdicts[index]?.state !== 'done');
}

async function outdatedBuilds(run: ReleaseRun): Promise<PlannedStep[]> {
  const packs = run.plan.steps.filter(({ mark, packing }) => packing && run.progress.of(mark).state === 'done');
  if (packs.length === 0) return [];
  const packedAt = Math.max(...packs.map(({ entry }) => run.storeOf(entry.name).packedAtMs()));
  const { glob } = await import('tinyglobby');
  const files = await glob('**', { cwd: run.session.project.directory, absolute: true, ignore: ['**/node_modules'] });
  const isChanged = files.some((path) => (statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? 0) > packedAt);
  return isChanged && (await findPublicSteps(run)).exposure === 'nothing'
    ? [...run.plan.steps.filter(isBuildStep), ...packs]
    : [];
}
