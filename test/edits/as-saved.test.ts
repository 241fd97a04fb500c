import { basename, dirname } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findConfig } from '../../src/config/find.ts';
import { changesFile } from '../../src/edits/file-edit.ts';
import { BUILT_INS } from '../../src/plugins/built-ins.ts';
import { beforeAndAfter, plannedEdits } from '../support/ecosystems/bump.ts';
import { sandbox } from '../support/testing.ts';

const utf16 = (text: string): Buffer => Buffer.from(text, 'utf16le');
const ENCODINGS = {
  utf8: (text: string) => Buffer.from(text),
  'utf8 with a BOM': (text: string) => Buffer.from(`\ufeff${text}`),
  utf16le: (text: string) => utf16(`\ufeff${text}`),
  utf16be: (text: string) => utf16(`\ufeff${text}`).swap16(),
  'utf16le with no BOM': utf16,
  'utf16be with no BOM': (text: string) => utf16(text).swap16(),
  latin1: (text: string) => Buffer.from(text, 'latin1'),
};

const short = <Value>(...values: Value[]) => fc.array(fc.constantFrom(...values), { minLength: 1, maxLength: 5 });
const habits = fc.record({
  encoding: fc.constantFrom(...(Object.keys(ENCODINGS) as (keyof typeof ENCODINGS)[])),
  lineEnds: short('\n', '\r\n'),
  gaps: short(' ', '\t', '   '),
  comments: short(undefined, undefined, 'version = "1.0.0"', 'café "version": \'1.0.0\' [{', ''),
  hasFinalNewline: fc.boolean(),
  folder: fc.constantFrom('.', 'my app', 'été [old]'),
  version: fc.constantFrom('1.1.0', '1.0.1', '10.20.300'),
});
type Habits = typeof habits extends fc.Arbitrary<infer Value> ? Value : never;

/** In a sample, `·` is any gap, `§` a place for a comment line, and `@` the version that is ours. */
function save(sample: string, commentForm: string, how: Habits): [before: Buffer, after: Buffer] {
  let turn = 0;
  const pick = <Value>(values: Value[]): Value => values[turn++ % values.length] as Value;
  const text = `${sample}${how.hasFinalNewline ? '\n' : ''}`
    .replace(/§/g, () => {
      const comment = pick(how.comments);
      return comment === undefined ? '' : `${commentForm.replace('%', comment)}\n`;
    })
    .replace(/·/g, () => pick(how.gaps))
    .replace(/\n/g, () => pick(how.lineEnds))
    .replaceAll('@', `«1.0.0→${how.version}»`);
  const [before, after] = beforeAndAfter(text);
  return [ENCODINGS[how.encoding](before), ENCODINGS[how.encoding](after)];
}

const JSON_FILE = '§{\n§·"name":·"José",\n·"needs": { "version": "1.0.0" },\n§·"version"·:·"@",\n·"list": [1,2,],\n}';
const LOCKED =
  '§version = 1\n\n[[package]]\nname = "other"\nversion = "1.0.0"\nsource = "x"\n§\n[[package]]\nname·=·"app"\nversion·=·"@"';

interface Format {
  type: string;
  comment: string;
  files: Record<string, string>;
  place?: object;
}

const FORMATS: Record<string, Format> = {
  JSON: { type: 'files', comment: '// %', files: { 'a.json': JSON_FILE }, place: { key: 'version' } },
  YAML: {
    type: 'files',
    comment: '# %',
    files: { 'a.yaml': '§name:·José\nversion: 1.0.0\napp:\n§  list: [a,·b]\n  version:·"@"·# ours\n§last: 1.0.0' },
    place: { key: 'app.version' },
  },
  TOML: {
    type: 'files',
    comment: '# %',
    files: { 'a.toml': '§version = "1.0.0"\n[app]\n§text = """\nversion = "1.0.0" é\n"""\n·version·=·\'@\'' },
    place: { key: 'app.version' },
  },
  XML: {
    type: 'files',
    comment: '<!-- % -->',
    files: {
      'pom.xml': '§<project>\n·<name>José</name>\n·<version>@</version>\n§·<x><version>1.0.0</version></x>\n</project>',
    },
    place: { pattern: '<name>José</name> <version>{version}</version>' },
  },
  text: { type: 'files', comment: '', files: { VERSION: '@' }, place: { pattern: '{version}' } },
  'bower.json': { type: 'bower', comment: '/* % */', files: { 'bower.json': JSON_FILE } },
  'component.json': { type: 'component', comment: '// %', files: { 'component.json': JSON_FILE } },
  'Cargo.toml and Cargo.lock': {
    type: 'cargo',
    comment: '# %',
    files: {
      'Cargo.toml': '§[package]\nname·=·"app"\n§version·=·"@"\n[dependencies]\nother = "1.0.0"',
      'Cargo.lock': LOCKED,
    },
  },
  'pyproject.toml and uv.lock': {
    type: 'pypi',
    comment: '# %',
    files: {
      'pyproject.toml': '§[project]\nname·=·"app"\n§version·=·"@"',
      'uv.lock': `${LOCKED}\nsource = { editable = "." }`,
    },
  },
  'setup.cfg': {
    type: 'pypi',
    comment: '; %',
    files: { 'setup.cfg': '§[x]\nversion = 1.0.0\n[metadata]\nname = app\nauthor = José\n§version·=·@' },
  },
  'setup.py': {
    type: 'pypi',
    comment: '# %',
    files: { 'setup.py': '§setup(\n·name="app",\n§·ext=Ext(version="1.0.0"),\n·version·=·"@",\n)' },
  },
  'a Python module': {
    type: 'pypi',
    comment: '# %',
    files: {
      'setup.cfg': '[metadata]\nname = app\nversion = attr:·app.__version__',
      'app.py': '§"""\n__version__ = "1.0.0"\n"""\n§__version__·=·"@"',
    },
  },
};

test.for(Object.entries(FORMATS))('%s: however it is saved, only the version changes', async ([, format]) => {
  const { plugin } = await BUILT_INS[format.type]!.load();
  const box = await sandbox();
  const property = fc.asyncProperty(habits, async (how) => {
    const expected = Object.entries(format.files).map(([name, sample]) => {
      const [before, after] = save(sample, format.comment, how);
      box.write({ [`${how.folder}/${name}`]: before });
      return { path: box.path(`${how.folder}/${name}`), before, after };
    });
    const options = format.place
      ? { files: expected.map(({ path }) => ({ path, ...format.place })) }
      : { directory: how.folder };
    const edits = await plannedEdits(plugin, box.project, options, how.version, '1.0.0');
    expect(edits).toEqual(expected.filter(changesFile));
  });
  await fc.assert(property, { seed: 6, numRuns: 60 });
});

test.for([
  ['.foundryrc', '// %', '§{\n§·"message":·"Café {version}",\n·"releaseCommands": ["git",],\n}'],
  ['.foundryrc.yaml', '# %', '§message:·Café {version}\nreleaseCommands:\n§  - git'],
  ['package.json', '', '{\n·"foundry":·{ "message": "Café {version}",\n"releaseCommands": ["git"] }\n}'],
  ['foundry.config.ts', '// %', "§export default {\n·message:·'Café {version}',\n§releaseCommands: ['git'] };"],
  ['foundry.config.mjs', '// %', "§export default {\n·message:·'Café {version}',\n§releaseCommands: ['git'] };"],
  ['foundry.config.cjs', '// %', "§module.exports = {\n·message:·'Café {version}',\n§releaseCommands: ['git'] };"],
] as const)('%s: however it is saved, it is the same config', async ([name, comment, sample]) => {
  const box = await sandbox();
  let turn = 0;
  const property = fc.asyncProperty(habits, async (how) => {
    const path = box.path(`${turn++}/${how.folder}/${name}`);
    box.write({ [path]: save(sample, comment, how)[0] });
    const found = await findConfig(dirname(path));
    expect(found).toEqual({
      path,
      label: basename(path),
      content: { message: 'Café {version}', releaseCommands: ['git'] },
    });
  });
  await fc.assert(property, { seed: 6, numRuns: 25 });
});
