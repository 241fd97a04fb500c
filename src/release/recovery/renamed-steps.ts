import type { JournalRecord } from '../../engine/record.ts';
import { mask } from '../../system/secrets.ts';
import { changesFact } from '../journal/file-changes.ts';
import type { ReleaseRun } from '../run/release-run.ts';

/** The records that carry each step's progress over to its new mark, once the config has given one a mark. */
export function renamedStepRecords({ plan, progress }: Pick<ReleaseRun, 'plan' | 'progress'>): JournalRecord[] {
  const identity = ({ mark, title }: { mark: string; title: string }): string => `${mark.split(':')[0]} ${mask(title)}`;
  const journalled = new Map(progress.steps.map((step) => [step.mark, identity(step)]));
  const planned = new Map(plan.steps.map((step) => [step.mark, identity(step)]));
  // A prompt's answer and a script's values are kept under their marks, and would be lost.
  const unmatched = plan.steps.filter(
    (step) =>
      journalled.get(step.mark) !== identity(step) &&
      !step.question &&
      !(step.runsUserCode && step.mark.split(':').length > 2),
  );
  const moves = progress.steps
    .filter((step) => planned.get(step.mark) !== identity(step))
    .flatMap((step) => {
      const index = unmatched.findIndex((other) => identity(other) === identity(step));
      return index < 0 ? [] : unmatched.splice(index, 1).map((to) => ({ from: step.mark, to }));
    });
  if (moves.every(({ to }) => journalled.has(to.mark))) return [];
  const steps = progress.steps.map((step) => {
    const to = moves.find(({ from }) => from === step.mark)?.to;
    return to ? { ...step, mark: to.mark, fingerprint: to.fingerprint } : step;
  });
  return [
    { type: 'run', at: new Date().toISOString(), steps },
    ...moves.flatMap(({ from }): JournalRecord[] => [
      { type: 'reset', mark: from },
      { type: 'fact', key: changesFact(from), value: null },
    ]),
    ...moves.flatMap(({ from, to: { mark } }): JournalRecord[] => {
      const { state, attempted, summary, skippedBecause = 'asked' } = progress.of(from);
      return [
        ...(attempted ? [{ type: 'started' as const, mark }] : []),
        state === 'skipped'
          ? { type: state, mark, why: skippedBecause }
          : { type: state === 'pending' ? 'reset' : state, mark, summary },
        { type: 'fact', key: changesFact(mark), value: progress.recall(changesFact(from)) ?? null },
      ];
    }),
  ];
}
