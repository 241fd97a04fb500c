import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FAULTS, Model, type Outline, SECRET_ANSWER } from './model.ts';

const rarely = fc.nat(4).map((number) => number === 4);
const outline = fc.record({
  kind: fc.constantFrom<Outline['kind']>('checked', 'batched', 'batched', 'done line', 'blind', 'select', 'secret'),
  always: rarely,
  confirmedAtEnd: rarely,
  side: fc.constantFrom(undefined, undefined, 'left', 'right'),
});
const plans = fc.array(outline, { minLength: 1, maxLength: 8, size: 'max' }).map((drafts) =>
  drafts.map(({ kind, always, confirmedAtEnd, side }, index): Outline => {
    const prompt = drafts.slice(0, index).findIndex((draft) => draft.kind === 'select');
    // The steps of a batch come from one entry, so they share its condition.
    const isConditional = side && prompt >= 0 && !isPrompt({ kind }) && kind !== 'batched';
    return {
      mark: `step${index}`,
      kind,
      always,
      confirmedAtEnd: confirmedAtEnd && kind === 'checked',
      when: isConditional ? { [`step${prompt}`]: side } : undefined,
    };
  }),
);
const faults = fc.array(fc.option(fc.constantFrom(...FAULTS), { nil: undefined, freq: 2 }), { maxLength: 3 });
const runs = fc.array(fc.record({ calm: fc.nat(14), faults, until: fc.option(fc.nat(20), { nil: undefined }) }), {
  maxLength: 6,
  size: 'max',
});

test('whatever stops its runs, a release can be finished, in order and with nothing done twice', async () => {
  const endings = new Set<string>();
  await fc.assert(
    fc.asyncProperty(plans, runs, async (plan, runs) => {
      const model = new Model(plan);
      for (const { calm, faults, until } of runs) {
        const { state } = await model.run([...Array(calm), ...faults], { selection: { until } });
        endings.add(state);
        expectTruthfulJournal(model);
        if (state === 'done') return expectFinished(model);
      }
      expect(await model.run()).toEqual({ state: 'done' });
      expectFinished(model);
    }),
    { seed: 2026, numRuns: 1000 },
  );
  expect([...endings].sort()).toEqual(['done', 'failed', 'interrupted', 'killed', 'paused', 'until']);
});

function expectTruthfulJournal({ plan, progress, marks, disk }: Model): void {
  const claimed = plan.filter((step) => !isPrompt(step) && progress.of(step.mark).state === 'done');
  expect(marks).toEqual(expect.arrayContaining(claimed.map(({ mark }) => mark)));
  expect(disk).not.toContain(SECRET_ANSWER);
}

function expectFinished(model: Model): void {
  const { plan, progress, marks, effects, asked } = model;
  expectTruthfulJournal(model);
  expect(plan.filter(({ mark }) => !progress.isSettled(mark))).toEqual([]);

  const due = plan.filter((step) => !isPrompt(step) && !Object.values(step.when ?? {}).includes('right'));
  expect([...new Set(marks)], 'each step that is due, in order').toEqual(due.map(({ mark }) => mark));
  const repeated = due.filter(({ mark }) => marks.indexOf(mark) !== marks.lastIndexOf(mark));
  expect(repeated.filter(({ kind }) => kind !== 'blind')).toEqual([]);
  for (const { mark } of due.filter(({ always, confirmedAtEnd }) => !always && !confirmedAtEnd))
    expect(model.disk.split(`"done","mark":"${mark}"`)[1], 'no start after done').not.toContain(
      `"started","mark":"${mark}"`,
    );

  expect(effects.filter(({ journalled }) => journalled !== 'started')).toEqual([]);
  expect(asked.filter(({ wasKept }) => wasKept)).toEqual([]);
  for (const { mark, answers } of effects) {
    const earlier = plan.slice(0, Number(mark.slice('step'.length))).filter(isPrompt);
    expect(Object.keys(answers)).toEqual(expect.arrayContaining(earlier.map((prompt) => prompt.mark)));
  }
}

function isPrompt({ kind }: Pick<Outline, 'kind'>): boolean {
  return kind === 'select' || kind === 'secret';
}
