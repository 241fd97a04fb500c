import { expect, test } from 'vitest';
import { plugin } from '../../../src/plugins/files/index.ts';
import { expectBump, refusalOf } from '../../support/ecosystems/bump.ts';

const V = '«1.0.0→1.1.0»';

test.for<[string, string, object, string]>([
  ['a nested key', 'a.json', { key: 'a.list[1].v' }, `{"a":{"list":[{"v":"1.0.0"},{"v":"${V}"}]}}`],
  ['a key with dots', 'a.yml', { key: 'labels.app.io/version' }, `labels:\n  app.io/version: ${V}\n`],
  ['a key as a list', 'a.json', { key: ['packages', '', 'version'] }, `{"packages":{"":{"version":"${V}"}}}`],
  ['any key', 'a.toml', { key: 'app.*.version' }, `[[app]]\nversion = "v${V}"\n[[app]]\nversion = "^${V}"\n`],
  ['every YAML document', 'a.yaml', { key: 'v' }, `v: '${V}'\n---\nv: «1.0→1.1»\n---\nv: >-\n  ${V}\n`],
  ['the anchor of an alias', 'a.yaml', { key: 'b' }, `a: &v ${V}\nb: *v\n`],
  ['a format by option', 'Pipfile', { key: 'v', format: 'toml' }, `v = "${V}"`],
  ['every mention', 'README.md', { pattern: 'app@{version}' }, `app@${V}, lib@1.0.0 and app@${V}.`],
  ['whole versions only', 'a.txt', { pattern: '{version}' }, `${V} 1.0.02 11.0.0 1.0.0.1 1.0.0-beta.1 0.1.0.0`],
  ['a stale version', 'a.txt', { pattern: '(v{version})' }, '(v«0.9.0-next.3→1.1.0»)'],
  ['two in one pattern', 'a.md', { pattern: 'v{version}/app-{version}-x64' }, `v${V}/app-${V}-x64.zip`],
  ['three numbers of four', 'a.cs', { pattern: '("{version}.0")' }, `Version("${V}.0")`],
  ['a whole line', 'a.ini', { pattern: '\nversion={version}\n' }, `api_version=1.0.0\r\nversion=${V}\r\n`],
  ['an XML element', 'pom.xml', { key: 'a.v' }, `<a><b><v>1.0.0</v></b><v>\n ${V}\n</v></a>`],
  ['numbers one by one', 'a.py', { pattern: '({major}, {minor}, {patch})' }, '(«1, 0, 0→1, 1, 0») and (1, 5, 0)'],
  ['ours among others', 'pom.xml', { pattern: '<v>{version}</v>' }, `<v>2.0.0</v><v>${V}</v>`],
])('edits %s', async ([, path, place, text]) => {
  await expectBump(plugin, { [path]: text }, { options: { files: [{ path, ...place }] } });
});

test('a prerelease in a file name keeps the ending', async () => {
  const options = { files: [{ path: 'a.md', pattern: 'app-{version}' }] };
  await expectBump(plugin, { 'a.md': 'app-«1.0.0→2.0.0-rc.1».tar.gz' }, { options, version: '2.0.0-rc.1' });
});

test('entries for one file add up, and globs pass over node_modules', async () => {
  const files = ['version', 'appVersion'].map((key) => ({ path: '**/Chart.yaml', key }));
  const chart = `version: ${V}\nappVersion: "${V}"\n`;
  await expectBump(
    plugin,
    { 'a/Chart.yaml': chart, 'b/Chart.yaml': chart, 'node_modules/c/Chart.yaml': 'version: 1.0.0' },
    { options: { files } },
  );
});

test.for<[string, object, RegExp]>([
  ['{"v": "1.0.0"}', { key: 'version' }, /^a.json has no version at the key "version"/],
  ['{\n"image": "app:1.0.0"}', { key: 'image' }, /line 2: the value of "image" is not a version.*`pattern`/],
  ['"2.0.0"\n"3.0.0"', { pattern: '"{version}"' }, /2.0.0 on line 1, 3.0.0 on line 2, and none is the current/],
  ['app-0.9.0-linux.zip', { pattern: 'app-{version}' }, /line 1: it is not clear where the version ends/],
  ['', { pattern: 'v{version}' }, /^a.json has nothing that matches "v{version}"/],
  ['', { path: 'b.json', key: 'v' }, /^b.json does not exist/],
  ['', { path: '*.yaml', key: 'v' }, /^No file matches \*.yaml/],
  ['', { path: '../home/.npmrc', key: 'v' }, /leads outside the project/],
  ['', { path: '.', key: 'v' }, /is a folder/],
])('refuses %j with %j', async ([text, place, cause]) => {
  expect(await refusalOf(plugin, { 'a.json': text }, { files: [{ path: 'a.json', ...place }] })).toMatch(cause);
});

test.for<[string, string, string]>([
  ['a.py', '"«1.0.0→1.1.0rc1»"', '1.1.0-rc.1'],
  ['version.rb', '"«1.1.0.beta2→1.1.0.rc1»"', '1.1.0-rc.1'],
  ['version.rb', '"«1.1.0.rc.1→1.1.0»"', '1.1.0'],
  ['Chart.yaml', '"«1.0.0→1.1.0-rc.1»"', '1.1.0rc1'],
  ['Chart.yaml', '"«1.0.0→1.1.0»"', '1.1'],
  ['pubspec.yaml', '"«1.0.0+41→1.1.0+42»"', '1.1.0'],
  ['Info.cs', '"«1.0.0.0→1.1.0.0»"', '1.1.0'],
])('%s spells %s', async ([path, text, version]) => {
  await expectBump(plugin, { [path]: text }, { options: { files: [{ path, pattern: '"{version}"' }] }, version });
});

test('an entry that is not for prereleases stays', async () => {
  const options = { files: [{ path: 'a.md', pattern: '{version}', prereleases: false }] };
  await expectBump(plugin, { 'a.md': '1.0.0' }, { options, version: '1.1.0-rc.1' });
});
