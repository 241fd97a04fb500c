import { expect, test } from 'vitest';
import { plugin } from '../../src/plugins/files/index.ts';
import { plannedEdits } from '../support/ecosystems/bump.ts';
import type { Files, Sandbox } from '../support/sandbox.ts';
import { detected, detectIn, released } from './released-project.ts';

const entriesIn = async (box: Sandbox, folder?: string) => (await detected(box, 'files', folder))[0]?.files ?? [];
const numbers = (version: string) => version.split('.');

test('releasing with the learned entries changes what the maintainers would, and nothing else', async () => {
  const filesAt = (version: string): Files => {
    const [major, minor, patch] = numbers(version);
    return {
      'lib/meta.js': `module.exports = { version: '${version}', api: '1.1.1' };\n`,
      'docs/dé jà.md': `\`\${name}\` needs app@${version} or later.\r\nSince 1.1.0 it has wings.\r\n`,
      'deps.lock': `name = "other"\nversion = "1.1.0"\n\nname = "app"\nversion = "${version}"\n\nname = "z"\nversion = "3.0.0"\n`,
      'info.py': `VERSION = (${major}, ${minor}, ${patch})\n`,
      'app.h': `#define APP_MAJOR ${major}\n#define APP_MINOR ${minor}\n#define APP_PATCH ${patch}\n#define APP_ABI 1\n`,
      'install.txt': `app = "${major}.${minor}"\n`,
      'app.rc': Buffer.from(`\uFEFFVALUE "FileVersion", "${version}.0"\r\n`, 'utf16le'),
      'latin.txt': Buffer.from(`Größe der Version ${version}\n`, 'latin1'),
      'chart.yml': `app:\n  tag: v${version}\ndatabase:\n  tag: v1.1.0\n`,
    };
  };
  const box = await released(filesAt, { versions: ['1.0.0', '1.1.0', '1.1.1'] });
  for (const { path, after } of await plannedEdits(
    plugin,
    box.project,
    { files: await entriesIn(box) },
    '2.0.0',
    '1.1.1',
  )) {
    box.write({ [path]: after });
  }
  box.commit('Release').write(filesAt('2.0.0'));
  expect(box.git('diff', '--text')).toBe('');
});

test('a version that is set some commits before its tag is learned', async () => {
  const box = await released(() => ({}), { versions: [] });
  box.commit('Add it', { 'app.lua': 'M.version = "1.0.0"\n' }).git('tag', 'v1.0.0');
  box.commit('Bump', { 'app.lua': 'M.version = "1.1.0"\n' }).commit('Fix a typo', { a: 'b' }).git('tag', 'v1.1.0');
  expect(await entriesIn(box)).toEqual([{ path: 'app.lua', pattern: 'M.version = "{version}"' }]);
});

test.for<[string, string[], boolean]>([
  ['the last release forgot', ['1.0.0', '1.1.0', '1.2.0', '1.2.0'], true],
  ['the last two forgot', ['1.0.0', '1.1.0', '1.1.0', '1.1.0'], false],
  ['a dependency once had our version', ['0.3.0', '0.3.0', '0.3.0', '1.3.0'], false],
])('a line where %s', async ([, held, isLearned]) => {
  const versions = ['1.0.0', '1.1.0', '1.2.0', '1.3.0'];
  const box = await released((version) => ({ a: `use ${held[versions.indexOf(version)] ?? '0.1.0'}\n` }), { versions });
  expect(await entriesIn(box)).toEqual(isLearned ? [{ path: 'a', pattern: 'use {version}', baseline: false }] : []);
});

test('a line that prereleases leave alone says so', async () => {
  const box = await released((version) => ({ README: `get ${version.includes('-') ? '1.0.0' : version}\n` }), {
    versions: ['1.0.0', '1.1.0-rc.1', '1.1.0'],
  });
  expect(await entriesIn(box)).toEqual([{ path: 'README', pattern: 'get {version}', prereleases: false }]);
});

test('a manifest and its lock file are left to their own entry', async () => {
  const box = await released((version) => ({
    'package.json': { name: 'app', version, binary: { url: `https://example.test/v${version}/app` } },
    'package-lock.json': { name: 'app', version },
  }));
  expect(await entriesIn(box)).toEqual([
    { path: 'package.json', pattern: '"url": "https://example.test/v{version}/app"' },
  ]);
});

test('a project in a folder learns from its own tags', async () => {
  const box = await released((version) => ({ 'tool/a.sh': `TOOL=${version}\n` }), {
    tag: (version) => `tool/v${version}`,
  });
  box.commit('Release the root', { 'tool/a.sh': 'TOOL=1.1.0\nROOT=4.0.0\n' }).git('tag', 'v4.0.0');
  box.commit('Release the root', { 'tool/a.sh': 'TOOL=1.1.0\nROOT=5.0.0\n' }).git('tag', 'v5.0.0');
  expect(await entriesIn(box, 'tool')).toEqual([{ path: 'a.sh', pattern: 'TOOL={version}' }]);
});

test("what one independent package's releases changed holds for its siblings", async () => {
  const member = (name: string, version: string): Files => ({
    [`packages/${name}/package.json`]: { name, version },
    [`packages/${name}/deno.json`]: { name, version },
  });
  const box = await released(
    (version) => ({
      'package.json': { private: true, workspaces: ['packages/*'] },
      ...member('a', version),
      ...member('b', '3.0.0'),
    }),
    { tag: (version) => `a@${version}` },
  );
  expect(await entriesIn(box)).toEqual(
    ['a', 'b'].map((name) => ({ path: `packages/${name}/deno.json`, key: 'version', package: name })),
  );
});

test('a usual place counts where it is new, and not where releases have left it behind', async () => {
  const box = await released(() => ({ 'CITATION.cff': 'version: 0.2.0\n' }));
  expect(await entriesIn(box.commit('Add it', { VERSION: '1.1.0\n' }))).toEqual([
    { path: 'VERSION', pattern: '{version}' },
  ]);
});

test('many files with the same line become a glob, which passes over a file that lacks it', async () => {
  const many = (count: number, path: string, text: string): Files =>
    Object.fromEntries(Array.from({ length: count }, (_, index) => [path.replace('#', String(index)), text]));
  const box = await released((version) => ({
    ...many(20, 'docs/api/page#.html', `<p>App ${version} Docs</p>`),
    ...many(4, 'gems/#/version.rb', `V = '${version}'`),
    'gems/old/version.rb': "V = '0.1.0'",
  }));
  expect(await entriesIn(box)).toMatchObject([{ path: 'gems/{0,1,2,3}/version.rb' }, { path: 'docs/**/*.html' }]);
});

test('a release that was merged, and one that changed no file, are both read', async () => {
  const box = await released(() => ({ a: 'use 1.0.0\n' }), {
    versions: ['1.0.0'],
    subject: (version) => `Cut ${version}`,
  });
  box.git('checkout', '--quiet', '-b', 'side');
  box.commit('Bump to 1.1.0', { a: 'use 1.1.0\n' }).commit('Fix a typo', { b: '' }).git('checkout', '--quiet', 'main');
  box.git('merge', '--quiet', '--no-ff', '--no-edit', 'side');
  box.git('tag', 'v1.1.0');
  expect([await entriesIn(box), (await detectIn(box)).message]).toEqual([
    [{ path: 'a', pattern: 'use {version}' }],
    'Bump to {version}',
  ]);
});

test("a line about the past is not learned, and a tool's second version in a manifest is", async () => {
  const box = await released((version) => ({
    'a.java': `/** @since ${version === '1.1.0' ? version : '1.1.0-SNAPSHOT'} */`,
    'pyproject.toml': `[project]\nname = "app"\nversion = "${version}"\n[tool.commitizen]\nversion = "${version}"\n`,
  }));
  expect(await entriesIn(box)).toMatchObject(
    ['project.version', 'tool.commitizen.version'].map((key) => ({ path: 'pyproject.toml', key })),
  );
});
