// Bundles the executable into dist/cli and the library into dist.
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, transform } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');
const manifest = JSON.parse(await readFile(join(root, 'package.json'), 'utf8'));

const shared = {
  absWorkingDir: root,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  minify: true,
  mainFields: ['module', 'main'],
  // cosmiconfig's own loaders are never called: ours read every format.
  external: [...Object.keys(manifest.dependencies), 'typescript', 'js-yaml', 'parse-json', 'import-fresh'],
  define: { FOUNDRY_OWN_VERSION: JSON.stringify(manifest.version) },
  logLevel: 'error',
};

await rm(dist, { recursive: true, force: true });
await Promise.all([buildExecutable(), buildLibrary()]);

// Node's ES module loader adds a quarter to its start, and esbuild splits only ES modules: split, then convert.
async function buildExecutable() {
  const outdir = join(dist, 'cli');
  const { outputFiles } = await build({
    ...shared,
    entryPoints: ['src/cli/main.ts'],
    outdir,
    outExtension: { '.js': '.cjs' },
    write: false,
  });
  await mkdir(outdir, { recursive: true });
  await Promise.all(outputFiles.map(async ({ path, text }) => writeFile(path, await toCommonJs(text))));
}

async function toCommonJs(chunk) {
  const lazy = chunk
    .replace(/\bimport\(("\.\/[^"]+\.cjs")\)/g, 'Promise.resolve().then(()=>require($1))')
    .replaceAll('import.meta.url', 'require("node:url").pathToFileURL(__filename).href');
  return (
    await transform(lazy, {
      format: 'cjs',
      minify: true,
      target: shared.target,
    })
  ).code;
}

function buildLibrary() {
  return build({
    ...shared,
    entryPoints: ['src/index.ts'],
    outdir: dist,
    chunkNames: 'library/[name]-[hash]',
    banner: {
      js: 'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);',
    },
  });
}
