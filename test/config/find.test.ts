import { expect, test } from 'vitest';
import { CONFIG_PLACES, findConfig } from '../../src/config/find.ts';
import { peekConfig } from '../../src/config/peek.ts';
import { sandbox } from '../support/testing.ts';

const CONFIG = { message: 'Déjà {version}', releaseCommands: ['git'] };
const JSON_TEXT = JSON.stringify(CONFIG, null, '\t');
const YAML_TEXT = 'message: Déjà {version}\nreleaseCommands: [git]\n';

test("every place is read, in the manual's order, and no parent folder", async () => {
  const files = {
    '.foundryrc': '// Ours.\n{ "message": "Déjà {version}", /* short */ "releaseCommands": ["git",], }',
    '.foundryrc.json': JSON_TEXT,
    '.foundryrc.yaml': YAML_TEXT,
    '.foundryrc.yml': YAML_TEXT,
    'foundry.config.js': `module.exports = ${JSON_TEXT}`,
    'foundry.config.mjs': `export default ${JSON_TEXT}`,
    'foundry.config.cjs': `module.exports = ${JSON_TEXT}`,
    'foundry.config.ts': `const config: object = ${JSON_TEXT}; export default config`,
    'package.json': { name: 'demo', foundry: CONFIG },
  };
  const box = await sandbox({ ...files, '../.foundryrc': CONFIG });
  expect(CONFIG_PLACES).toEqual(Object.keys(files));
  for (const label of Object.keys(files)) {
    expect(await findConfig(box.project)).toEqual({ label, path: box.path(label), content: CONFIG });
    expect(await peekConfig(box.project)).toEqual(CONFIG);
    box.remove(label);
  }
  expect(await findConfig(box.write({ 'package.json': { name: 'demo' } }).project)).toBeUndefined();
});

const SAVED_AS = {
  'UTF-8 with a BOM and CRLF': (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'UTF-16, as PowerShell does': (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16': (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'Latin-1': (text: string) => Buffer.from(text, 'latin1'),
};

test.for(Object.entries(SAVED_AS))('a config saved as %s is read', async ([, save]) => {
  const texts = { '.foundryrc': JSON_TEXT, '.foundryrc.yml': YAML_TEXT, 'package.json': `{"foundry":${JSON_TEXT}}` };
  for (const [name, text] of Object.entries(texts)) {
    const box = await sandbox({ [name]: save(text) });
    expect((await findConfig(box.project))?.content, name).toEqual(CONFIG);
  }
});

const GBK = '\xb7\xa2\xb2\xbc';

test.for([
  { saved: 'GBK', message: GBK },
  { saved: 'UTF-8 with a stray byte', message: 'D\xc3\xa9j\xc3\xa0 vu \x97' },
])('a value saved as $saved is refused, and the same in a comment is not', async ({ message }) => {
  const text = (value: string) => Buffer.from(`releaseCommands: [git]\nmessage: ${value}\n`, 'latin1');
  const box = await sandbox({ '.foundryrc.yml': text(message) });
  await expect(findConfig(box.project)).rejects.toThrow(/line 2: .* neither UTF-8 nor Latin-1/);
  box.write({ '.foundryrc.yml': text(`Vers\xe3o e a\xe7\xf5es # ${message}`) });
  expect((await findConfig(box.project))?.content).toMatchObject({ message: 'Versão e ações' });
});

test.for(['nightly-5b7e4cb3c882b28f3c32ba580de27ce7381f415a\n', 'v1.3.0', '5b7e4cb\r\n'])(
  "Ethereum's .foundryrc (%j) is named, and passed over for a real config",
  async (text) => {
    const box = await sandbox({ '.foundryrc': text });
    await expect(findConfig(box.project)).rejects.toThrow("Ethereum's Foundry");
    expect((await findConfig(box.write({ '.foundryrc.json': CONFIG }).project))?.label).toBe('.foundryrc.json');
  },
);

test.for([
  { name: '.foundryrc', text: '{\n  "releaseCommands": ["git" "npm"]\n}', message: 'line 2: not valid JSON' },
  { name: '.foundryrc', text: '{"state":"auto",\n"state":"local"}', message: '"state" is already on line 1' },
  { name: '.foundryrc', text: '', message: '.foundryrc holds no config' },
  { name: '.foundryrc.yml', text: '# nothing yet\n', message: '.foundryrc.yml holds no config' },
  { name: '.foundryrc.yml', text: 'releaseCommands: [git\nstate: auto', message: 'not valid YAML' },
  { name: 'foundry.config.cjs', text: 'throw new Error("no token")', message: 'could not be loaded: no token' },
])('a broken $name is refused: $message', async ({ name, text, message }) => {
  const box = await sandbox({ [name]: text });
  await expect(findConfig(box.project)).rejects.toThrow(message);
});

test('--config takes any file, and names one that is not there', async () => {
  const box = await sandbox({ '.foundryrc': '{}', 'ci/release.jsonc': `// CI\n${JSON_TEXT}` });
  expect(await findConfig(box.project, 'ci/release.jsonc')).toMatchObject({ content: CONFIG });
  await expect(findConfig(box.project, 'ci')).rejects.toThrow('There is no config in ci.');
});
