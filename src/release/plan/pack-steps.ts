import { isPublicMark } from '../../config/phases.ts';
import type { Packing } from '../../plugins/kit/plugin.ts';
import { listSome } from '../../system/words.ts';
import type { LoadedEntry } from '../project/loaded-entry.ts';
import { describeSize } from './describe-size.ts';
import type { PlannedStep } from './planned-step.ts';

/**
 * Adds a step `pack:<name>` for each entry that packs. It goes before the first public step, but after any line of the
 * user's that comes before its upload and so may build its input, and after the prompts that decide whether it runs.
 */
export function withPackSteps(
  steps: readonly PlannedStep[],
  packings: ReadonlyMap<LoadedEntry, Packing>,
): PlannedStep[] {
  const firstPublic = steps.findIndex(({ mark }) => isPublicMark(mark));
  const placed = [...packings].flatMap(([entry, packing]) => {
    const uploads = steps.filter((step) => step.entry === entry && isPublicMark(step.mark));
    if (!uploads[0]) return [];
    const lastNeeded = steps
      .slice(0, steps.indexOf(uploads[0]))
      .findLastIndex(({ question, runsUserCode }) => (question ? question.name in (entry.when ?? {}) : runsUserCode));
    return { before: steps[Math.max(firstPublic, lastNeeded + 1)], step: packStep(entry, packing, uploads) };
  });
  return steps.flatMap((step) => [...placed.filter(({ before }) => before === step).map((one) => one.step), step]);
}

function packStep(entry: LoadedEntry, packing: Packing, uploads: readonly PlannedStep[]): PlannedStep {
  return {
    mark: `pack:${entry.name}`,
    phase: 'pack',
    title: packing.title,
    entry,
    packing,
    when: entry.when && uploads[0]?.when,
    neededBy: uploads.map(({ mark }) => mark),
    async run(context) {
      const artifacts = await context.artifacts();
      return listSome(artifacts.map(({ id, size }) => `${id} (${describeSize(size)})`)) || 'nothing to pack';
    },
  };
}
