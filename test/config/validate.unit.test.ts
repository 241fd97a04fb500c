import { expect, test } from 'vitest';
import { validateConfig } from '../../src/config/validate.ts';
import { BUILT_INS } from '../../src/plugins/built-ins.ts';

const schemas = Object.fromEntries(
  Object.entries(BUILT_INS).map(([type, { load }]) => [type, async () => (await load()).plugin.options]),
);
const validate = (content: unknown) => validateConfig(content, '.foundryrc', schemas);

test('short entries are spelt out, get their defaults, and are named apart', async () => {
  const config = await validate({
    '//': 'a comment, as people write them in JSON',
    releaseCommands: [
      'git',
      './scripts/ship',
      { type: 'customCommand', publish: 'one' },
      { type: 'customCommand', updateFiles: 'two' },
      { type: 'customCommand', publish: 'three' },
      { type: 'releaseCommand', mark: 'site', command: 'foundry-release-site', bucket: 'its own key' },
    ],
  });
  expect(config).toMatchObject({ registerVersion: '1.0.0', message: 'Release {version}', state: 'auto' });
  expect(config.entries).toMatchObject([
    { name: 'git', options: { push: true } },
    { name: 'ship', type: 'releaseCommand', options: { command: './scripts/ship' } },
    { name: 'customCommand' },
    { name: 'customCommand' },
    { name: 'customCommand-2' },
    { name: 'site', options: { bucket: 'its own key' } },
  ]);
});

test.for([
  { content: ['git'], fault: 'expected an object such as' },
  { content: {}, fault: 'releaseCommands: this key is missing.' },
  { content: { releaseCommand: ['git'] }, fault: 'releaseCommand: unknown key. Did you mean "releaseCommands"?' },
  { content: { releaseCommands: 'git' }, fault: 'releaseCommands: expected a list, but found "git".' },
  { content: { releaseCommands: [] }, fault: 'releaseCommands: expected at least one release command' },
  { content: { state: 'remot' }, fault: 'state: expected "auto" or "local" or "remote", but found "remot". Did you' },
  { content: { message: 'Ship {verison}' }, fault: 'message: unknown placeholder {verison}. Did you mean "version"?' },
  { content: { registerVersion: '1.0' }, fault: 'registerVersion: expected a version such as "1.0.0".' },
])('a config is refused with: $fault', async ({ content, fault }) => {
  await expect(validate(content)).rejects.toThrow(`.foundryrc: ${fault}`);
});

test.for([
  { entry: 7, fault: ': expected a name or an object with a "type", but found 7.' },
  { entry: '', fault: '.command: expected an executable.' },
  { entry: { command: 'x' }, fault: '.type: this key is missing.' },
  { entry: { type: 'gti' }, fault: '.type: unknown type "gti". Did you mean "git"?' },
  { entry: { type: 'constructor' }, fault: '.type: unknown type "constructor".' },
  { entry: { type: 'git', brnach: 'main' }, fault: '.brnach: unknown key. Did you mean "branch"?' },
  { entry: { type: 'git', alway: true }, fault: '.alway: unknown key. Did you mean "always"?' },
  { entry: { type: 'git', push: 'no' }, fault: '.push: expected true or false, but found "no".' },
  { entry: { type: 'git', tag: 'latest' }, fault: '.tag: expected {version} in it.' },
  { entry: { type: 'git', branch: ['main', 2] }, fault: '.branch[1]: expected a text, but found 2.' },
  { entry: { type: 'git', mark: 'a:b' }, fault: '.mark: expected letters, digits' },
  { entry: { type: 'git', when: ['live'] }, fault: '.when: expected an object' },
  { entry: { type: 'customCommand', publish: 'x', done: ['y'] }, fault: '.done' },
  { entry: { type: 'customCommand', publish: 'x', done: { publsh: 'y' } }, fault: '.done.publsh: unknown key. Did' },
  { entry: { type: 'prompt', message: 'Go?' }, fault: '.mark: this key is missing.' },
])('an entry is refused with: $fault', async ({ entry, fault }) => {
  await expect(validate({ releaseCommands: ['git', entry] })).rejects.toThrow(`.foundryrc: releaseCommands[1]${fault}`);
});

test('every fault is named at once', async () => {
  const content = { stat: 1, mesage: 2, releaseCommands: [{ type: 'git', brnach: 1, remot: 2, sign: 3 }] };
  const { message } = await validate(content).catch((problem) => problem);
  expect(message.match(/(?<=^\.foundryrc: )\S+(?=:)/gm).sort()).toEqual([
    'mesage',
    'releaseCommands[0].brnach',
    'releaseCommands[0].remot',
    'releaseCommands[0].sign',
    'stat',
  ]);
});
