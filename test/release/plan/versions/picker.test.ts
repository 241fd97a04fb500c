import { expect, test } from 'vitest';
import type { Question } from '../../../../src/engine/step.ts';
import { chooseRelease } from '../../../../src/release/plan/versions/choose-release.ts';
import type { Sandbox } from '../../../support/sandbox.ts';
import { loadedProject, released } from './project.ts';

async function pick(box: Sandbox, ...answers: string[]) {
  const asked: Question[] = [];
  const ask = async (question: Question) => answers[asked.push(question) - 1];
  const { release } = await chooseRelease(
    await loadedProject(box),
    { packages: [] },
    { ask, emit: () => {} },
    { fetch: false },
  );
  return { asked, version: release?.version };
}

test("the picker gives every choice's number, and asks for a prerelease's name until it is one", async () => {
  const { asked, version } = await pick((await released()).commit('feat: add it'), 'prerelease', 'a b', 'rc');
  expect(asked[0]).toMatchObject({
    default: 'minor',
    hints: { patch: '1.0.1', minor: '1.1.0, suggested: 1 feature', major: '2.0.0', prerelease: '1.0.1-beta.0' },
  });
  expect(asked.slice(1).map((question) => question.default)).toEqual(['beta', 'beta']);
  expect(version).toBe('1.0.1-rc.0');
});

test('the picker offers a version that is in the files and not released', async () => {
  const box = (await released()).commit('Prepare it', { 'package.json': { name: 'tool', version: '1.2.0' } });
  const { asked, version } = await pick(box, 'current');
  expect(asked[0]).toMatchObject({ default: 'current', hints: { current: '1.2.0, not released yet' } });
  expect(version).toBe('1.2.0');
});
