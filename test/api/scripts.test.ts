import { expect, test } from 'vitest';
import { linkLibrary } from '../support/library.ts';
import type { RunOptions, Sandbox } from '../support/sandbox.ts';
import { log, openGate } from '../support/stories.ts';
import { onTerminal } from '../support/terminal.ts';
import { exits, sandbox } from '../support/testing.ts';

const JOURNAL = '.foundry/scripts/job/journal.jsonl';
const GATE = `.run('gate', 'test -f ../open')`;

function writeScript(box: Sandbox, chain: string, execArguments = ''): Sandbox {
  return box.write({
    'job.mjs': `import { appendFileSync } from 'node:fs';
      import { fail, procedure } from 'foundry-release';
      const note = (...values) => appendFileSync('../log', values.join(' ') + '\\n');
      await procedure('job', { count: 1 })${chain}.exec(${execArguments}).then(
        (context) => console.log('context', JSON.stringify(context)),
        ({ exitCode }) => (process.exitCode = exitCode),
      );`,
  });
}

const script = async (chain: string, execArguments?: string) =>
  writeScript(linkLibrary(await sandbox()), chain, execArguments);
const run = (box: Sandbox, options?: RunOptions) => box.run('node', ['job.mjs'], options);

test('outputs are handed on, and texts are resolved one after another when their step runs', async () => {
  const box = await script(
    `.run('printf "  padded \\\\n"')
    .print(Promise.resolve('promised')).update('count', (count, { step }) => count + step).do(({ count }) => note(count))
    .run((previous) => previous.toUpperCase())
    .run((previous) => { note(previous); throw new Error('broken'); }).or((error) => error.message)
    .run((previous) => note(previous))
    .match([[true, ({ count }) => count > 9, () => 'first'], [() => true, () => 'second'], [() => 'third']], () => 'other')
    .run((previous) => note(previous))
    .match([[false, () => 'first']], () => 'other')
    .run((previous) => note(previous))
    .prompt('size', 'Size?', [async () => { await new Promise((go) => setTimeout(go, 50)); note('slow'); return 's'; }, () => (note('quick'), 'm')])
    .done(({ size }) => 'size ' + size)`,
    `{ step: 2 }, { answers: { size: 'm' } }`,
  );
  const { stdout } = await exits(0, run(box));
  expect(log(box)).toEqual(['3', 'PADDED', 'broken', 'second', 'other', 'slow', 'quick']);
  expect(stdout).toMatch(/ {2}padded \n.*promised.*size m.*context {"count":3,"step":2,"size":"m"}/s);
  expect(box.exists('.foundry')).toBe(false);
});

test('a failed script continues with its values, and its `always` steps run again', async () => {
  const box = await script(
    `.run('login', () => note('login'), { always: true }).load(() => ({ id: process.pid })).run(() => ({ at: process.pid }))
    .do(({ id }) => note(id)).run('gate', (previous, { id }) => (process.env.OPEN ? note(previous.at, id) : fail('closed')))`,
  );
  expect((await exits(1, run(box))).stderr).toMatch(/Script job stopped at gate.*closed.*Run the script again/s);
  await exits(0, run(box, { env: { OPEN: '1' } }));
  const id = log(box)[1];
  expect(log(box)).toEqual(['login', id, 'login', `${id} ${id}`]);
});

test('`from` starts at a mark, and an unknown one is refused', async () => {
  const chain = `.run('build', () => note('build')).run('upload', () => note('upload'))`;
  const box = await script(chain, `{}, { from: 'uplod' }`);
  expect((await exits(2, run(box))).stderr).toContain('Did you mean "upload"?');
  await exits(0, run(writeScript(box, chain, `{}, { from: 'upload' }`)));
  expect(log(box)).toEqual(['upload']);
});

test('a value that failed its test can be fixed', async () => {
  const chain = `.start('Hello').validate('count', (count) => count > 1).run(() => note('ran'))`;
  const box = await script(chain);
  expect((await exits(1, run(box))).stderr).toContain('"count" did not pass its test: it is 1');
  await exits(0, run(writeScript(box, chain, '{ count: 2 }')));
  expect(log(box)).toEqual(['ran']);
});

test.for([
  ['.load(() => ({ build: { at: new Date() } }))', '"build.at" is an instance of Date'],
  ['.run(() => [1, 2n])', '"output[1]" is a bigint'],
])('a value that JSON cannot hold is named: %s', async ([chain, message]) => {
  expect((await exits(1, run(await script(chain!)))).stderr).toContain(message);
});

test('an edit that shifts finished unmarked steps is refused, with a way to start over', async () => {
  const box = await script(`.run('echo one >> ../log')${GATE}`);
  await exits(1, run(box));
  openGate(box);
  const edited = `.run('echo zero >> ../log').run('echo one >> ../log')${GATE}`;
  expect((await exits(2, run(writeScript(box, edited)))).stderr).toContain('{ restart: true }');
  await exits(0, run(writeScript(box, edited, '{}, { restart: true }')));
  expect(log(box)).toEqual(['one', 'zero', 'one']);
});

test('a secret is neither stored nor shown, and is asked for again', async () => {
  const box = await script(
    `.prompt('key', 'Key?', { kind: 'secret' }).load(({ key }) => ({ header: 'Bearer ' + key })).print(({ header }) => header)
    ${GATE}.do(({ header }) => note(header))`,
  );
  const { output } = await exits(1, run(box, { env: { FOUNDRY_ANSWER_KEY: 'first-key' } }));
  expect(output + box.read(JOURNAL)).not.toContain('first-key');
  openGate(box);
  await exits(3, run(box));
  await exits(0, run(box, { env: { FOUNDRY_ANSWER_KEY: 'second-key' } }));
  expect(log(box)).toEqual(['Bearer second-key']);
});

test('on a terminal it asks, and Ctrl-C in a step exits 130 and keeps the answer', async (context) => {
  const box = await script(`.prompt('Where?', ['here', 'there']).do(() => {}).run((place, _context, { sh }) =>
    sh('test -f ../open || { echo waiting; sleep 300; }').then(() => note(place))).or(() => note('rescued'))`);
  const terminal = onTerminal(context, box, 'node job.mjs');
  await terminal.shows('there');
  terminal.press('Down', 'Enter');
  await terminal.shows(/^waiting/m);
  terminal.press('C-c');
  expect(await terminal.exitCode()).toBe(130);
  openGate(box);
  await exits(0, run(box));
  expect(log(box)).toEqual(['there']);
});
