import { expect, test } from 'vitest';
import { draftJournal } from '../../../src/engine/journal.ts';
import { withPackSteps } from '../../../src/release/plan/pack-steps.ts';
import { selectSteps } from '../../../src/release/plan/step-selection.ts';

/** A mark that ends in `sh` is a shell line, one that ends in `ask` a prompt, and npm packs. */
function planned(marks: string, when?: object): any[] {
  const npm = { name: 'npm', when };
  const steps = marks.split(' ').map((mark) => ({
    mark,
    phase: mark.split(':')[0],
    entry: mark.endsWith('npm') ? npm : {},
    runsUserCode: mark.endsWith('sh'),
    question: mark.endsWith('ask') ? { name: 'ask' } : undefined,
  }));
  return withPackSteps(steps as any, new Map([[npm as any, { title: 'pack' } as any]]));
}

const marksOf = (steps: any[]) => steps.map(({ mark }) => mark).join(' ');

test.for([
  'commit:git pack:npm publish:git publish:npm',
  'update-files:sh pack:npm register:bower publish:npm publish:sh',
  'commit:git publish:git publish:sh pack:npm publish:npm',
  'commit:git pack:npm publish:ask publish:git publish:npm',
])('packing goes first, but after a line that may build its input: %s', (marks) => {
  expect(marksOf(planned(marks.replace('pack:npm ', '')))).toBe(marks);
});

test('packing waits for the prompt that decides on its upload', () => {
  expect(marksOf(planned('publish:ask publish:git publish:npm', { ask: true }))).toBe(
    'publish:ask pack:npm publish:git publish:npm',
  );
});

function select(options: object): string {
  const steps = planned('update-files:npm commit:git publish:git publish:npm');
  const { pending, range } = selectSteps({ steps, everyStep: steps } as any, draftJournal({}).progress, options);
  return marksOf(pending.filter((step) => steps.indexOf(step) < (range.until ?? steps.length)));
}

test.for([
  [{ from: 'publish:npm' }, 'pack:npm publish:npm'],
  [{ skip: ['publish:npm'] }, 'update-files:npm commit:git publish:git'],
  [{ skip: ['publish'] }, 'update-files:npm commit:git'],
  [{ until: 'publish' }, 'update-files:npm commit:git'],
  [{ until: 'publish:git' }, 'update-files:npm commit:git pack:npm'],
] as const)('packing comes and goes with its upload: %j', ([options, marks]) => {
  expect(select(options)).toBe(marks);
});

test('packing cannot be skipped by itself', () => {
  expect(() => select({ skip: ['pack'] })).toThrow('pack:npm cannot be skipped by itself');
});
