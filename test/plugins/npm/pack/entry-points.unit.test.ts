import { expect, test } from 'vitest';
import { missingEntryPoints } from '../../../../src/plugins/npm/pack/entry-points.ts';

function broken(manifest: Record<string, unknown>, paths: string): string[] {
  const files = paths.split(' ').map((path) => ({ path, size: 1 }));
  return missingEntryPoints({ manifest, files, texts: new Map() }).flatMap((one) => (one.isUsed ? one.target : []));
}

test.each<[string, Record<string, unknown>, string]>([
  ['no entry point at all', {}, 'style.css'],
  ['a main without its ending', { main: './lib/tool' }, 'lib/tool.js'],
  ['a main that is a folder', { main: 'lib/' }, 'lib/index.js'],
  ['a main that is the package', { main: '.' }, 'index.js'],
  ['an empty main, as in a package of types', { main: '', types: 'index' }, 'index.d.ts'],
  ["npm init's main in a command", { main: 'index.js', bin: './cli.js' }, 'cli.js'],
  ['a main that Node ignores', { main: 'old.js', exports: './new.js' }, 'new.js'],
  ['a main for which Node takes index.js', { main: 'old.js' }, 'index.js'],
  ['a binary that is built on install', { main: 'build/Release/addon' }, 'binding.gyp'],
  ['a command that is fetched on install', { bin: { a: 'bin/a' }, scripts: { postinstall: 'node get' } }, 'get.js'],
  ['types named by their script', { types: 'dist/index.js' }, 'dist/index.d.ts'],
  ['types in a folder', { typings: './types' }, 'types/index.d.ts'],
  ['types by version', { types: 'index.d.ts', typesVersions: { '*': { '*': ['ts/*'] } } }, 'ts/index.d.ts'],
  ['a condition for unpacked sources', { exports: { source: './src/a.ts', default: './a.js' } }, 'a.js'],
  ['a condition that is never reached', { exports: { default: './a.js', require: './a.cjs' } }, 'a.js'],
  ['patterns and hidden paths', { exports: { './*': './lib/*.js', './inner/*': null } }, 'lib/deep/a.js'],
  ['a list of fallbacks', { exports: { '.': ['std:tool', './a.js', './b.js'] } }, 'a.js'],
  ['a folder mapping for old Nodes', { exports: { './': './', '.': './a%20b.js' } }, 'a%20b.js'],
  ['types beside the script', { exports: { types: './gone.d.ts', import: './a.mjs' } }, 'a.mjs a.d.mts'],
])('%s is accepted', (_what, manifest, paths) => {
  expect(broken(manifest, paths)).toEqual([]);
});

test.each<[string, Record<string, unknown>, string]>([
  ['dist/index.js', { main: 'dist/index.js' }, 'src/index.js'],
  ['index.js', { main: 'index.js' }, 'index.ts'],
  ['lib/Tool.js', { main: 'lib/Tool.js' }, 'lib/tool.js'],
  ['cli', { bin: { tool: 'cli' } }, 'cli.js'],
  ['dist/cli.js', { bin: 'dist/cli.js', scripts: { postinstall: 'husky' } }, 'a.js'],
  ['dist/index.d.ts', { main: 'dist/index.js', types: 'dist/index.d.ts' }, 'dist/index.js'],
  ['./lib/a', { exports: './lib/a' }, 'lib/a.js'],
  ['a.js', { exports: { '.': 'a.js' } }, 'a.js'],
  ['./a.cjs', { exports: { '.': { node: { import: './a.js', require: './a.cjs' } } } }, 'a.js'],
  ['./a.d.ts', { exports: { types: './a.d.ts', default: './a.js' } }, 'a.js'],
  ['./lib/*/*.js', { exports: { './*': './lib/*/*.js' } }, 'lib/a/b.js'],
  ['./a.js', { exports: ['./a.js', './b.js'] }, 'b.js'],
])('%s is missing for %j', (target, manifest, paths) => {
  expect(broken(manifest, paths)).toEqual([target]);
});
