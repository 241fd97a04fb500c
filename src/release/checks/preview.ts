import { diffEdit } from '../../edits/diff.ts';
import { changesFile } from '../../edits/file-edit.ts';
import { answerText } from '../../engine/answers.ts';
import type { Progress } from '../../engine/progress.ts';
import { pathFrom } from '../../system/paths.ts';
import { toProblem } from '../../system/problem.ts';
import type { Plan } from '../plan/plan.ts';
import type { PlannedStep } from '../plan/planned-step.ts';
import type { StepSelection } from '../plan/step-selection.ts';
import type { PreviewedStep } from '../project/events.ts';
import type { Draft } from './draft.ts';

/** What each step would do. No step is called, and nothing is written. */
export function previewSteps(
  plan: Plan,
  choices: StepSelection,
  progress: Progress,
  draft: Draft,
): Promise<PreviewedStep[]> {
  const { until = plan.steps.length, skip } = choices.selection;
  const pending = new Set(choices.pending);
  return Promise.all(
    plan.steps.map(async (step, index): Promise<PreviewedStep> => {
      const { mark, title, line } = step;
      const outline = { mark, title, line, diffs: [] };
      if (pending.has(step) && index < until) {
        return { ...outline, state: 'pending', remark: conditionOf(step), ...(await effectsOf(step, draft)) };
      }
      if (!pending.has(step) && progress.of(mark).state === 'done') return { ...outline, state: 'done' };
      const remark = pending.has(step) ? 'after --until' : skip?.has(mark) ? '--skip' : conditionOf(step);
      return { ...outline, state: 'skipped', remark };
    }),
  );
}

function conditionOf({ when }: PlannedStep): string | undefined {
  const parts = Object.entries(when ?? {}).map(
    ([name, wanted]) => `${name} is ${[wanted].flat().map(answerText).join(' or ')}`,
  );
  return parts.length > 0 ? `only where ${parts.join(' and ')}` : undefined;
}

async function effectsOf({ destination, edits }: PlannedStep, draft: Draft): Promise<Partial<PreviewedStep>> {
  try {
    const changes = (await edits?.(draft))?.filter(changesFile) ?? [];
    return {
      destination: await destination?.(),
      diffs: changes.map((edit) => ({ path: pathFrom(draft.directory, edit.path), diff: diffEdit(edit) })),
    };
  } catch (error) {
    return { destination: `unknown: ${toProblem(error).message}` };
  }
}
