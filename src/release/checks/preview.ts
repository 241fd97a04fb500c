import { diffEdit } from '../../edits/diff.ts';
import { answerText } from '../../engine/answers.ts';
import { pathFrom } from '../../system/paths.ts';
import { toProblem } from '../../system/problem.ts';
import type { PlannedStep } from '../plan/planned-step.ts';
import type { PreviewedStep } from '../project/events.ts';
import type { ReleaseRun } from '../run/release-run.ts';
import type { Draft } from './draft.ts';
import { describePackages } from './package-preview.ts';

/** What each step would do. No step is called, and nothing is written. */
export function previewSteps({ plan, selection, progress }: ReleaseRun, draft: Draft): Promise<PreviewedStep[]> {
  const { until = plan.steps.length, skip } = selection.range;
  const pending = new Set(selection.pending);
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

async function effectsOf(step: PlannedStep, draft: Draft): Promise<Partial<PreviewedStep>> {
  const { destination, packing } = step;
  try {
    const changes = await draft.changes(step);
    return {
      destination: await (packing ? describePackages(packing, draft) : destination?.()),
      diffs: changes.map((edit) => ({ path: pathFrom(draft.directory, edit.path), diff: diffEdit(edit) })),
    };
  } catch (error) {
    return { destination: `unknown: ${toProblem(error).message}` };
  }
}
