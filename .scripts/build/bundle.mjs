import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build, transform } from 'esbuild';

const TARGET = 'node20.19';

/** Writes the executable to dist/cli and the library to dist, and gives the files that went into them. */
export async function bundle(root) {
  const manifest = JSON.parse(await readFile(join(root, 'package.json'), 'utf8'));
  const shared = {
    absWorkingDir: root,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: TARGET,
    mainFields: ['module', 'main'],
    // cosmiconfig's own loaders are never called: ours read every format.
    external: [...Object.keys(manifest.dependencies), 'typescript', 'js-yaml', 'parse-json', 'import-fresh'],
    define: { FOUNDRY_OWN_VERSION: JSON.stringify(manifest.version) },
    metafile: true,
    logLevel: 'error',
  };
  const results = await Promise.all([bundleExecutable(shared), bundleLibrary(shared)]);
  return results.flatMap(({ metafile }) =>
    Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs)),
  );
}

// Node's ES module loader adds a quarter to its start, and esbuild splits only ES modules: split, then convert.
async function bundleExecutable(shared) {
  const outdir = join(shared.absWorkingDir, 'dist/cli');
  const result = await build({
    ...shared,
    entryPoints: ['src/cli/main.ts'],
    outdir,
    outExtension: { '.js': '.cjs' },
    minifyWhitespace: true,
    write: false,
  });
  await mkdir(outdir, { recursive: true });
  await Promise.all(result.outputFiles.map(async ({ path, text }) => writeFile(path, await toCommonJs(text))));
  return result;
}

async function toCommonJs(chunk) {
  const lazy = chunk
    .replace(/\bimport\(("\.\/[^"]+\.cjs")\)/g, 'Promise.resolve().then(()=>require($1))')
    .replaceAll('import.meta.url', 'require("node:url").pathToFileURL(__filename).href');
  // Names stay and lines are short, so that a stack trace can be read.
  const compact = { minifyWhitespace: true, minifySyntax: true, lineLimit: 120 };
  return (await transform(lazy, { format: 'cjs', target: TARGET, ...compact })).code;
}

function bundleLibrary(shared) {
  return build({
    ...shared,
    entryPoints: ['src/index.ts'],
    outdir: 'dist',
    chunkNames: 'library/[name]-[hash]',
    banner: {
      js: 'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);',
    },
  });
}
