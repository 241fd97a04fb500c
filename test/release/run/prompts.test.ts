import { expect, test } from 'vitest';
import { gate, gitProject, journalText, log, openGate, statusOf } from '../../support/stories.ts';
import { onTerminal } from '../../support/terminal.ts';
import { exits } from '../../support/testing.ts';

const prompt = (mark: string, more = {}) => ({ type: 'prompt', mark, message: `${mark}?`, phase: 'publish', ...more });
const logs = (mark: string, text: string) => ({ type: 'customCommand', mark, publish: `echo "${text}" >> ../log` });

test('with no terminal a prompt is a gate, and the printed command goes on', async () => {
  const box = await gitProject([
    prompt('staging-ok'),
    prompt('note', { kind: 'text' }),
    logs('use', '$FOUNDRY_ANSWER_STAGING_OK $FOUNDRY_ANSWER_NOTE'),
  ]);
  const paused = await exits(3, box.foundry('release 1.2.0'));
  await exits(3, box.foundry('resume --answer staging-ok=no'));
  expect((await statusOf(box)).steps['publish:staging-ok']).toBe('paused');

  const command = paused.stderr.match(/^ +(foundry resume.*)/m)![1]!;
  await exits(0, box.run('sh', ['-c', command], { env: { FOUNDRY_ANSWER_NOTE: '$(touch x) `touch y`' } }));
  expect(log(box)).toEqual(['yes $(touch x) `touch y`']);
  expect(box.git('status', '--porcelain')).toBe('');
});

test('--yes takes confirms and defaults, and an answer is kept and cannot change by surprise', async () => {
  const box = await gitProject([
    prompt('sure'),
    prompt('channel', { choices: ['a', 'b'], default: 'b' }),
    gate(),
    logs('use', '$FOUNDRY_ANSWER_CHANNEL'),
  ]);
  await exits(1, box.foundry('release 1.2.0 --yes'));
  openGate(box);
  expect((await exits(2, box.foundry('resume --answer channel=a'))).stderr).toContain('was answered with "b"');
  await exits(0, box.foundry('resume'));
  expect(log(box)).toEqual(['gate', 'b']);
});

test('no secret is printed or stored, and a secret answer is asked for again', async () => {
  const leak = {
    type: 'customCommand',
    mark: 'leak',
    publish: 'echo "$FOUNDRY_ANSWER_PIN $DEPLOY_TOKEN https://me:url-secret@host/"; test -f ../open',
  };
  const box = await gitProject([prompt('pin', { kind: 'secret' }), leak]);
  box.git('remote', 'set-url', 'origin', 'http://me:remote-secret@127.0.0.1:9/x.git');
  const env = { DEPLOY_TOKEN: 'token-secret' };

  const runs = [await exits(1, box.foundry('release 1.2.0 --answer pin=answer-secret --verbose', { env }))];
  openGate(box);
  runs.push(await exits(3, box.foundry('resume', { env })), await box.foundry('status --json'));
  runs.push(await exits(0, box.foundry('resume --json', { env: { ...env, FOUNDRY_ANSWER_PIN: 'answer-secret' } })));

  expect(runs[0]!.stdout).toContain('*** *** https://***@host/');
  expect(runs.map(({ output }) => output).join() + journalText(box)).not.toMatch(/\w-secret/);
});

test('on a terminal every kind is asked, and a step reads the keys typed right after', async (context) => {
  const reads = {
    type: 'customCommand',
    mark: 'reads',
    publish: 'test -t 1 && printf "say: " && read said && echo "$said" >> ../log',
  };
  const box = await gitProject([
    prompt('sure'),
    prompt('channel', { choices: ['staging', 'live'] }),
    prompt('note', { kind: 'text' }),
    prompt('pin', { kind: 'secret' }),
    reads,
    logs('use', '$FOUNDRY_ANSWER_CHANNEL $FOUNDRY_ANSWER_NOTE $FOUNDRY_ANSWER_PIN'),
  ]);
  const terminal = onTerminal(context, box, 'foundry release 1.2.0');
  const keys = {
    '◆  sure?': ['Enter'],
    '◆  channel?': ['Down', 'Enter'],
    '◆  note?': ['hello', 'Enter'],
    '◆  pin?': ['hunter22', 'Enter'],
    '\nsay:': ['typed', 'Enter'],
  };
  for (const [question, answer] of Object.entries(keys)) {
    await terminal.shows(question);
    terminal.press(...answer);
  }
  expect(await terminal.exitCode()).toBe(0);
  expect(log(box)).toEqual(['typed', 'live hello hunter22']);
  expect(terminal.screen() + journalText(box)).not.toContain('hunter22');
});

test('Ctrl-C at a prompt exits 130, a no pauses, and both are asked again', async (context) => {
  const box = await gitProject([prompt('sure'), logs('use', 'used')]);
  for (const [key, exitCode, state] of [
    ['C-c', 130, 'interrupted'],
    ['n', 3, 'paused'],
    ['y', 0, 'none'],
  ] as const) {
    const terminal = onTerminal(context, box, 'foundry release 1.2.0');
    await terminal.shows('◆  sure?');
    terminal.press(key);
    expect([await terminal.exitCode(), (await statusOf(box)).state]).toEqual([exitCode, state]);
  }
  expect(log(box)).toEqual(['used']);
});
