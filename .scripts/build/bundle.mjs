import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, transform } from 'esbuild';

export const root = fileURLToPath(new URL('../..', import.meta.url));
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

// They are never called, since ours read every format, and loading them would add a tenth to a completion's time.
const withoutCosmiconfigLoaders = {
  name: 'without-cosmiconfig-loaders',
  setup({ onLoad }) {
    onLoad({ filter: /cosmiconfig[\\/]dist[\\/]loaders\.js$/ }, () => ({ contents: 'module.exports = {}' }));
  },
};

// The registry is asked with no cache and only for JSON, and these two are most of the client's weight.
const withoutCacheAndCharsets = {
  name: 'without-cache-and-charsets',
  setup({ onLoad }) {
    onLoad({ filter: /node_modules[\\/](cacache|iconv-lite)[\\/]/ }, () => ({ contents: 'module.exports = {}' }));
  },
};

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
  const result = await build({ ...shared, ...options, write: false });
  await mkdir(outdir, { recursive: true });
  await Promise.all(result.outputFiles.map(async ({ path, text }) => writeFile(path, await toCommonJs(text))));
  return result;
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
  return createRequire(import.meta.url)(join(folder, 'entry.cjs'));
}

async function toCommonJs(chunk) {
  const lazy = chunk
    .replace(/\bimport\(("\.\/[^"]+\.cjs")\)/g, 'Promise.resolve().then(()=>require($1))')
    .replaceAll('import.meta.url', 'require("node:url").pathToFileURL(__filename).href');
  // Names stay and lines are short, so that a stack trace can be read.
  const compact = { minifyWhitespace: true, minifySyntax: true, lineLimit: 120 };
  return (await transform(lazy, { format: 'cjs', target: shared.target, ...compact })).code;
}
