import { pathFrom } from '../../system/paths.ts';
import { listSome } from '../../system/words.ts';
import { isBuildStep, type PlannedStep, readsFiles } from '../plan/planned-step.ts';
import { findChangedBuildOutput } from '../run/pack/build-output.ts';
import type { ReleaseRun } from '../run/release-run.ts';
import type { FilesNeeded } from './policy.ts';

/** The finished steps that must run again because what they built has changed or gone, and why. */
export async function findStaleBuilds(
  run: ReleaseRun,
  { isNewClone }: { isNewClone: boolean },
): Promise<{ steps: PlannedStep[]; explanation: string[] }> {
  const { session, plan, selection } = run;
  const lost: PlannedStep[] = [];
  for (const pack of packsInUse(run)) if (!(await run.storeOf(pack.entry.name).verified(run.progress))) lost.push(pack);
  // Ignored build output does not travel.
  if (isNewClone)
    return { steps: selection.pending.length > 0 ? [...plan.steps.filter(isBuildStep), ...lost] : [], explanation: [] };
  const packsAgain = packsInUse(run).filter(({ packing }) => packing?.packsAgainOnUpload);
  const isPacking = lost.length > 0 || packsAgain.length > 0 || selection.pending.some(({ packing }) => packing);
  const { steps, paths } = isPacking ? findChangedBuildOutput(run) : { steps: [], paths: [] };
  if (steps.length === 0) return { steps: lost, explanation: [] };
  const names = listSome(paths.map((path) => pathFrom(session.project.directory, path)));
  return {
    steps: [...steps, ...lost, ...packsAgain],
    explanation: [
      `Build output has changed or gone (${names}), so ${listSome(steps.map(({ mark }) => mark))} runs again.`,
    ],
  };
}

export function filesNeededBy(run: ReleaseRun): FilesNeeded {
  const { plan, selection } = run;
  const reading = selection.pending.filter(
    (step) => step.packing || step.edits || step.runsUserCode || readsFiles(step, plan.steps),
  );
  if (reading.length === 0) return 'none';
  return reading.every(({ runsUserCode }) => runsUserCode) ? 'user-code' : 'packages';
}

/** The finished pack steps whose uploads are still to run. */
function packsInUse({ plan, selection, progress }: ReleaseRun): PlannedStep[] {
  const pending = new Set(selection.pending.map(({ mark }) => mark));
  return plan.steps.filter(
    ({ mark, neededBy }) => progress.of(mark).state === 'done' && neededBy?.some((upload) => pending.has(upload)),
  );
}
