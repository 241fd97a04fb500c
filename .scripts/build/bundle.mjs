import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, transform } from 'esbuild';
import { runParts } from '../../bin/parts.cjs';
import { LIBRARIES_APART, withLibrariesApart, withoutCacheAndCharsets, withoutCosmiconfigLoaders } from './lighten.mjs';

export const root = fileURLToPath(new URL('../..', import.meta.url));
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

const shared = {
  absWorkingDir: root,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  mainFields: ['module', 'main'],
  external: Object.keys(manifest.dependencies),
  plugins: [withoutCacheAndCharsets, withoutCosmiconfigLoaders],
  define: { FOUNDRY_OWN_VERSION: JSON.stringify(manifest.version) },
  metafile: true,
  logLevel: 'error',
};

/** Node's ES module loader adds a quarter to its start, and esbuild splits only ES modules: split, then convert. */
export async function bundleCommonJs(entry, outdir) {
  const options = { entryPoints: [entry], outdir, outExtension: { '.js': '.cjs' }, minifyWhitespace: true };
  const split = await build({ ...shared, ...options, plugins: [...shared.plugins, withLibrariesApart], write: false });
  await mkdir(outdir, { recursive: true });
  await Promise.all(split.outputFiles.map(async ({ path, text }) => writeFile(path, await toCommonJs(text))));
  return [split, await build({ ...shared, ...options, entryPoints: LIBRARIES_APART, splitting: false, format: 'cjs' })];
}

export function bundleModule(entry, outdir) {
  return build({
    ...shared,
    entryPoints: [entry],
    outdir,
    chunkNames: 'library/[name]-[hash]',
    banner: {
      js: 'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);',
    },
  });
}

/** Runs a TypeScript file from a bundle outside the tree, and gives its exports. */
export async function runBundled(entry) {
  const folder = mkdtempSync(join(tmpdir(), 'foundry-bundle-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  await bundleCommonJs({ in: entry, out: 'entry' }, folder);
  return runParts(folder, 'entry.cjs');
}

async function toCommonJs(chunk) {
  const lazy = chunk
    .replace(/\bimport\(("\.\/[^"]+\.cjs")\)/g, 'Promise.resolve().then(()=>require($1))')
    .replace(/\bimport\(/g, 'importModule(')
    .replaceAll('import.meta.url', 'require("node:url").pathToFileURL(__filename).href');
  // Names stay and lines are short, so that a stack trace can be read.
  const compact = { minifyWhitespace: true, minifySyntax: true, lineLimit: 120 };
  return (await transform(lazy, { format: 'cjs', target: shared.target, ...compact })).code;
}
