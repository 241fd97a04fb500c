import { isPublicMark, type Phase } from '../../config/phases.ts';
import type { Step } from '../../engine/step.ts';
import type { ActionStep, EditStep, Packing, WorkContext } from '../../plugins/kit/plugin.ts';
import type { LoadedEntry } from '../project/loaded-entry.ts';

/** A plugin's step with its mark and its place in the release. */
export interface PlannedStep
  extends Step<WorkContext>,
    Pick<ActionStep, 'destination' | 'readsFiles' | 'hasPublished'>,
    Partial<Pick<EditStep, 'edits'>> {
  phase: Phase | 'pack';
  entry: LoadedEntry;
  /** It is a shell line, an executable or a script, and so may do anything. */
  runsUserCode?: boolean;
  /** Only on a pack step. */
  packing?: Packing;
}

/** Whether this is the step that makes the release commit and its tags. */
export function isCommitStep({ phase, entry }: PlannedStep): boolean {
  return phase === 'commit' && entry.plugin.gitSettings !== undefined;
}

/** Whether this is a line of the user's in the update-files phase, such as a build. */
export function isBuildStep({ phase, runsUserCode }: PlannedStep): boolean {
  return phase === 'update-files' && runsUserCode === true;
}

/** Whether a public step reads the project's files, rather than only what its entry has packed. */
export function readsFiles(step: PlannedStep, steps: readonly PlannedStep[]): boolean {
  if (!isPublicMark(step.mark) || step.question) return false;
  const packing = steps.find((other) => other.packing && other.entry === step.entry)?.packing;
  return step.readsFiles ?? (packing ? packing.packsAgainOnUpload === true : true);
}
