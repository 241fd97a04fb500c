import type { Target } from '../plugins/kit/plugin.ts';
import type { StepStatus } from '../release/project/results.ts';
import { table } from './layout.ts';
import type { Look } from './screen.ts';

const STATES = {
  done: ['done', 'green'],
  pending: ['to do', 'dim'],
  skipped: ['skipped', 'dim'],
  running: ['running', 'cyan'],
  failed: ['failed', 'red'],
  paused: ['paused', 'yellow'],
  interrupted: ['interrupted', 'yellow'],
  undone: ['undone', 'green'],
  stays: ['stays', 'yellow'],
  untouched: ['untouched', 'dim'],
} as const;

type Row = Omit<StepStatus, 'state'> & { state: keyof typeof STATES };

export function stepTable(steps: readonly Row[], look: Look): string[] {
  return table(
    steps.map(({ mark, state, summary }, index) => {
      const [word, colour] = STATES[state];
      const previous = steps[index - 1];
      // The packages of a batch fail as one.
      const repeated = state === 'failed' && previous?.state === state && previous.summary === summary;
      return [look.paint[colour](word), mark, repeated ? 'the same' : (summary ?? '')];
    }),
    look,
  );
}

/** Nothing, unless the targets are the packages of an independent workspace. */
export function packageTable(targets: readonly Target[], look: Look): string[] {
  if (!targets.some(({ name }) => name)) return [];
  const rows = targets.map(({ name, previousVersion, version, why }) => [
    name ?? '',
    previousVersion ?? '',
    version,
    why ?? '',
  ]);
  return table([['package', 'from', 'to', 'why'].map(look.paint.dim), ...rows], look);
}

/** A release's name in a sentence. Independent packages make a long one. */
export function releaseName(version: string): string {
  const packages = version.split(', ').length;
  return packages > 3 ? `of ${packages} packages` : version;
}
