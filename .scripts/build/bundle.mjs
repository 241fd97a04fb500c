// Joins foundry's own files into a few. Libraries are never bundled: they load from node_modules.
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build, transform } from 'esbuild';
import { manifest, root } from './manifest.mjs';

const shared = {
  absWorkingDir: root,
  bundle: true,
  packages: 'external',
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  define: { FOUNDRY_OWN_VERSION: JSON.stringify(manifest.version) },
  metafile: true,
  logLevel: 'error',
};

/** Node starts CommonJS sooner than ES modules, and esbuild splits only ES modules: so split, then convert. */
export async function bundleCommonJs(entry, outdir) {
  const options = { entryPoints: [entry], outdir, outExtension: { '.js': '.cjs' }, write: false };
  const result = await build({ ...shared, ...options });
  await mkdir(outdir, { recursive: true });
  await Promise.all(result.outputFiles.map(async ({ path, text }) => writeFile(path, await toCommonJs(text))));
  return result;
}

export function bundleModules(entryPoints, outdir) {
  return build({ ...shared, entryPoints, outbase: 'src', outdir, chunkNames: 'library/[name]-[hash]' });
}

/** Runs a TypeScript file from a bundle outside the tree, and gives its exports. */
export async function runBundled(entry) {
  const folder = mkdtempSync(join(tmpdir(), 'foundry-bundle-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction');
  await bundleCommonJs({ in: entry, out: 'entry' }, folder);
  return createRequire(import.meta.url)(join(folder, 'entry.cjs'));
}

async function toCommonJs(chunk) {
  // An import() of another chunk would start the ES module loader after all.
  const text = chunk
    .replace(/\bimport\(("\.\/[^"]+\.cjs")\)/g, 'Promise.resolve().then(() => require($1))')
    .replaceAll('import.meta.url', 'require("node:url").pathToFileURL(__filename).href');
  return (await transform(text, { format: 'cjs', target: shared.target })).code;
}
