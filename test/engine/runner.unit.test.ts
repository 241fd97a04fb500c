import { expect, test } from 'vitest';
import { type Fault, Model, type Outline } from './model.ts';

const modelOf = (kinds: Record<string, Outline['kind'] | Omit<Outline, 'mark'>>) =>
  new Model(Object.entries(kinds).map(([mark, kind]) => ({ mark, ...(typeof kind === 'string' ? { kind } : kind) })));
// The first two moments of a fresh run are its `run` and `started` records.
const inFirstStep = (...faults: (Fault | undefined)[]) => [undefined, undefined, ...faults];

test('a lost reply is no failure where the world shows the work', async () => {
  const model = modelOf({ upload: 'checked' });
  expect(await model.run(inFirstStep('lose the reply'))).toEqual({ state: 'done' });
  expect(model.marks).toEqual(['upload']);
  expect(model.warnings).toEqual([expect.stringContaining('its work is there')]);
});

test("someone else's work, or a world that cannot say, stops the release before the step runs", async () => {
  const model = modelOf({ upload: 'checked' });
  await model.run(inFirstStep('refuse'));
  expect(await model.run([undefined, 'refuse'])).toMatchObject({ state: 'failed', problem: { message: 'no answer' } });
  model.taken.add('upload');
  expect(await model.run()).toMatchObject({ state: 'failed', problem: { message: "upload is someone else's" } });
  expect(model.marks).toEqual([]);
});

test('a killed step that cannot ask the world runs again and says so', async () => {
  const model = modelOf({ deploy: 'blind' });
  await model.run(inFirstStep('kill after'));
  await model.run();
  expect(model.marks).toEqual(['deploy', 'deploy']);
  expect(model.warnings).toEqual([expect.stringContaining('so it runs again')]);
});

test('a start at a mark still runs `always` steps and the prompts that it needs', async () => {
  const model = modelOf({
    login: { kind: 'blind', always: true },
    build: 'blind',
    side: 'select',
    deploy: { kind: 'blind', when: { side: 'left' } },
    announce: 'blind',
  });
  await model.run([], { selection: { from: 3, skip: new Set(['announce']) } });
  expect(model.marks).toEqual(['login', 'deploy']);
  expect(model.progress.of('build').skippedBecause).toBe('before-start');
});

test('going back to a mark asks again, repeats shell steps, and leaves what the world already has', async () => {
  const model = modelOf({ side: 'select', build: 'blind', upload: 'checked', deploy: 'blind' });
  expect(await model.run([], { selection: { until: 3 } })).toEqual({ state: 'until', mark: 'deploy' });
  await model.run([], { selection: { from: 0, rewind: true } });
  expect(model.marks).toEqual(['build', 'upload', 'build', 'deploy']);
  expect(model.asked).toHaveLength(2);
});

test('work that has vanished by the end fails the release, and a resume makes it again', async () => {
  const model = modelOf({ push: { kind: 'checked', confirmedAtEnd: true }, deploy: 'blind' });
  await model.run([], { selection: { until: 1 } });
  model.effects.length = 0;
  expect(await model.run()).toMatchObject({ state: 'failed', mark: 'push' });
  expect(await model.run()).toEqual({ state: 'done' });
  expect(model.marks).toEqual(['deploy', 'push']);
});
