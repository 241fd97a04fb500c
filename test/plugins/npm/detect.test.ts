import { expect, test } from 'vitest';
import { detected, released } from '../../detect/released-project.ts';
import type { Files } from '../../support/sandbox.ts';
import { sandbox } from '../../support/testing.ts';

const manifest = (fields: object): Files => ({ 'package.json': { name: 'app', version: '1.0.0', ...fields } });

test.for<[string, Files, boolean]>([
  ['a bare package', manifest({}), true],
  ['a library with a demo', manifest({ exports: './a.js', scripts: { start: 'vite' } }), true],
  ['a language server', manifest({ main: 'a.js', engines: { vscode: '*' } }), true],
  ['an editor extension', manifest({ main: 'a.js', publisher: 'lab', engines: { vscode: '^1.90.0' } }), false],
  ['a browser extension', { ...manifest({}), 'manifest.json': { manifest_version: 3 } }, false],
  ['a site', manifest({ dependencies: { next: '15' } }), false],
  ['a server', manifest({ main: 'server.js', scripts: { start: 'node server.js' } }), false],
  ['a desktop application', manifest({ main: 'a.js', devDependencies: { 'electron-builder': '25' } }), false],
])('%s', async ([, files, isUploaded]) => {
  expect(await detected(await sandbox(files), 'npm')).toEqual([isUploaded ? {} : { publish: false }]);
});

test('a package.json whose version releases never change gets no entry', async () => {
  expect(await detected(await released(() => manifest({ private: true, version: '0.0.0' })), 'npm')).toEqual([]);
});

test.for([
  ['0.1.0', []],
  ['0.0.0-development', [{}]],
] as const)('beside a gem, a public package.json that releases leave at %s', async ([stale, entries]) => {
  const box = await released((version) => ({
    ...manifest({ version: stale, main: 'index.js' }),
    Gemfile: 'gemspec\n',
    'lib/app/version.rb': `VERSION = '${version}'\n`,
  }));
  expect(await detected(box, 'npm')).toEqual(entries);
});

const built = (scripts: object): Files => ({ ...manifest({ main: 'dist/a.js', scripts }), '.gitignore': 'dist/\n' });

test.for<[string, Files, object[]]>([
  ["npm's placeholder", manifest({ scripts: { test: 'echo "Error: no test specified" && exit 1' } }), []],
  [
    "pnpm's tests",
    manifest({ packageManager: 'pnpm@10.0.0', scripts: { test: 'vitest' } }),
    [{ mark: 'test', verify: 'pnpm test' }],
  ],
  [
    'tests inside preversion',
    manifest({ scripts: { test: 'ava', preversion: 'npm t' } }),
    [{ mark: 'preversion', verify: 'npm run preversion' }],
  ],
  ['a push alone', manifest({ scripts: { postversion: 'npm run up', up: 'git push --follow-tags' } }), []],
  ["another tool's release", manifest({ scripts: { version: 'changeset version' } }), []],
  ['a needed build', built({ build: 'tsc', prepare: 'husky' }), [{ mark: 'build', updateFiles: 'npm run build' }]],
  ['a build by another name', built({ compile: 'tsc' }), [{ mark: 'compile', updateFiles: 'npm run compile' }]],
  ['a build that packing runs', built({ build: 'tsc', prepack: 'npm run build' }), []],
  ['a build of nothing published', manifest({ main: 'a.js', scripts: { build: 'typedoc' } }), []],
  [
    "a workspace root's prepack",
    {
      ...manifest({ private: true, workspaces: ['a', 'b'], scripts: { prepack: 'make' } }),
      'a/package.json': { name: 'a', version: '1.0.0' },
      'b/package.json': { name: 'b', version: '1.0.0' },
    },
    [{ mark: 'prepack', updateFiles: 'npm run prepack' }],
  ],
])('scripts: %s', async ([, files, lines]) => {
  expect(await detected((await sandbox(files)).initGit({ remote: false }), 'customCommand')).toEqual(lines);
});

test('build output that releases commit is built again', async () => {
  const box = await released((version) => ({
    ...manifest({ version, scripts: { build: 'rollup -c' } }),
    'dist/a.js': version,
  }));
  expect(await detected(box, 'customCommand')).toEqual([{ mark: 'build', updateFiles: 'npm run build' }]);
});
