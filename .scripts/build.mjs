// Builds the executable and the library into dist. With --package, adds what only a published package needs.
import { rm, writeFile } from 'node:fs/promises';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { bundleCommonJs, bundleModules, runBundled } from './build/bundle.mjs';
import { entryType } from './build/entry-type.mjs';
import { isDependency, libraryEntries, root } from './build/manifest.mjs';

const dist = join(root, 'dist');

await rm(dist, { recursive: true, force: true });
const bundles = await Promise.all([
  bundleCommonJs('src/cli/main.ts', join(dist, 'cli')),
  bundleModules(libraryEntries, dist),
]);

if (process.argv.includes('--package')) {
  refuseUndeclaredImports();
  const { jsonSchema } = await runBundled('.scripts/build/json-schema.ts');
  const schema = await jsonSchema();
  await writeFile(join(dist, 'schema.json'), `${JSON.stringify(schema, null, 2)}\n`);
  // Loading TypeScript takes longer than all the bundling.
  const { writeTypes } = await import('./build/types.mjs');
  writeTypes();
  await writeFile(join(dist, 'types/api/entry.d.ts'), entryType(schema));
}

/** A dev dependency is there in a checkout, so no test there would notice that users lack it. */
function refuseUndeclaredImports() {
  const outputs = bundles.flatMap(({ metafile }) => Object.values(metafile.outputs));
  const undeclared = outputs
    .flatMap(({ imports }) => imports)
    .find(({ external, path }) => external && !isBuiltin(path) && !isDependency(path));
  if (undeclared) throw new Error(`src imports ${undeclared.path}, which is not in package.json's dependencies.`);
}
