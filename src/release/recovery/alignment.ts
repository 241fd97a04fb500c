import type { Progress } from '../../engine/progress.ts';
import type { Step } from '../../engine/step.ts';

type Outline = Pick<Step, 'mark' | 'fingerprint'>;

/**
 * The first finished step whose mark is only a position, and now stands for another step. With `editable`, a step that
 * was merely edited where it stands does not count.
 */
export function findShiftedStep(
  steps: readonly Outline[],
  progress: Progress,
  editable: (mark: string) => boolean,
): { mark: string; title: string } | undefined {
  const now = new Map(steps.map(({ mark, fingerprint }) => [mark, fingerprint]));
  const appearsElsewhere = (among: readonly Outline[], fingerprint: string | undefined, mark: string): boolean =>
    fingerprint !== undefined && among.some((other) => other.mark !== mark && other.fingerprint === fingerprint);
  return progress.steps.find(({ mark, fingerprint }) => {
    if (!fingerprint || progress.of(mark).state !== 'done' || now.get(mark) === fingerprint) return false;
    return (
      !editable(mark) ||
      appearsElsewhere(steps, fingerprint, mark) ||
      appearsElsewhere(progress.steps, now.get(mark), mark)
    );
  });
}
