import { expect, test } from 'vitest';
import { linkLibrary } from '../support/library.ts';
import type { Sandbox } from '../support/sandbox.ts';
import { gitProject, log, logging, snapshot, versionFile } from '../support/stories.ts';
import { exits } from '../support/testing.ts';

/** Runs the body of an async function outside the project, and gives its result. It must print nothing. */
async function evaluate(box: Sandbox, body: string): Promise<any> {
  const program = `import * as foundry from 'foundry-release';
    const quiet = { cwd: 'project', stdout: null };
    process.stdout.write(JSON.stringify(await (async () => { ${body} })()));`;
  const { output } = await exits(
    0,
    linkLibrary(box).write({ '../main.mjs': program }).run('node', ['main.mjs'], { cwd: '..' }),
  );
  return JSON.parse(output);
}

test("all output goes to the caller's writers, and the caller answers prompts", async () => {
  const box = await gitProject([
    { type: 'prompt', mark: 'name', kind: 'text', message: 'Name?' },
    { type: 'customCommand', publish: 'echo "out $FOUNDRY_ANSWER_NAME"; echo err >&2' },
    'git',
  ]);
  const { text, outcome, types } = await evaluate(
    box,
    `const text = { stdout: '', stderr: '' }, types = [];
    const [stdout, stderr] = Object.keys(text).map((name) => ({ write: (more) => (text[name] += more) }));
    const outcome = await foundry.release({
      cwd: 'project', version: 'v1.2.0', stdout, stderr, ask: ({ message }) => message.length + '', onEvent: ({ type }) => types.push(type),
    });
    return { text, outcome, types };`,
  );
  expect(outcome).toMatchObject({ state: 'done', exitCode: 0, version: '1.2.0' });
  expect([text.stdout.includes('out 5\n'), text.stderr]).toEqual([true, 'err\n']);
  expect([types[0], types.at(-1), types.includes('output')]).toEqual(['planned', 'ended', true]);
});

test('a refusal is an outcome, a signal interrupts, and abort takes it all back', async () => {
  const box = await gitProject([versionFile, { type: 'customCommand', commit: 'echo now; sleep 300' }, 'git']);
  const before = snapshot(box);
  const states = await evaluate(
    box,
    `const controller = new AbortController();
    const onEvent = ({ type }) => type === 'output' && controller.abort();
    return [
      await foundry.release({ ...quiet, version: '1.2' }),
      await foundry.release({ ...quiet, version: '1.2.0', signal: controller.signal, onEvent }),
      await foundry.status(quiet),
      await foundry.abort(quiet),
      await foundry.abort({ ...quiet, yes: true }),
      await foundry.resume(quiet),
    ].map(({ state }) => state);`,
  );
  expect(states).toEqual(['refused', 'interrupted', 'interrupted', 'paused', 'aborted', 'refused']);
  expect(snapshot(box)).toEqual(before);
});

test("a listener that throws neither stops a release nor hides the caller's fault", async () => {
  const box = await gitProject([logging('first'), logging('second')]);
  const { state, text } = await evaluate(
    box,
    `let text = '';
    const onEvent = () => { throw new Error('my own fault'); };
    const { state } = await foundry.release({ cwd: 'project', version: '1.2.0', onEvent, stdout: { write: (more) => (text += more) } });
    return { state, text };`,
  );
  expect([state, log(box)]).toEqual(['done', ['first', 'second']]);
  expect(text).toContain('my own fault');
});
