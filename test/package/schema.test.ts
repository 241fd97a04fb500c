import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { jsonSchema } from '../../.scripts/build/json-schema.ts';
import { validateConfig } from '../../src/config/validate.ts';
import { BUILT_INS } from '../../src/plugins/built-ins.ts';

const schema = await jsonSchema();
const editorAccepts = new Ajv({ strict: false }).compile(schema);
const validators = Object.fromEntries(
  Object.entries(BUILT_INS).map(([type, { load }]) => [type, async () => (await load()).plugin.options]),
);

test.for([
  { valid: true, entry: 'git' },
  { valid: true, entry: './scripts/ship' },
  { valid: true, entry: { type: 'git', branch: ['main'], tag: false, '//': 'a comment' } },
  { valid: true, entry: { type: 'npm', access: 'public', workspaces: 'fixed', always: true } },
  { valid: true, entry: { type: 'files', files: [{ path: 'a.json', key: 'version' }] } },
  { valid: true, entry: { type: 'prompt', mark: 'channel', message: 'Where?', choices: ['live'] } },
  { valid: true, entry: { type: 'customCommand', publish: 'x', done: { publish: 'y' }, when: { channel: 'live' } } },
  { valid: true, entry: { type: 'releaseCommand', command: 'ship', bucket: 'its own key' } },
  { valid: false, entry: { type: 'gti' } },
  { valid: false, entry: { branch: 'main' } },
  { valid: false, entry: { type: 'git', access: 'public' } },
  { valid: false, entry: { type: 'git', mark: 'a:b' } },
  { valid: false, entry: { type: 'npm', access: 'everyone' } },
  { valid: false, entry: { type: 'prompt', message: 'Where?' } },
  { valid: false, entry: { type: 'releaseCommand' } },
])('an editor and foundry agree on $entry', async ({ valid, entry }) => {
  const config = { $schema: './schema.json', releaseCommands: [entry] };
  const foundryAccepts = await validateConfig(config, 'it', validators).then(Boolean, () => false);
  expect({ editor: editorAccepts(config), foundry: foundryAccepts }).toEqual({ editor: valid, foundry: valid });
});

test('every option has a description for the editor to show', () => {
  const rules: { then: { properties: object } }[] = JSON.parse(
    JSON.stringify(schema),
  ).properties.releaseCommands.items.anyOf.at(-1).allOf;
  const options = rules.flatMap((rule) => Object.entries(rule.then.properties));
  expect(options.length).toBeGreaterThan(rules.length);
  expect(options.filter(([key, { description }]) => key !== 'type' && !description)).toEqual([]);
});
