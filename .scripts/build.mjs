// Bundles the executable and the library into dist. With --package, adds what only a published package needs.
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { bundleCommonJs, bundleModule, root, runBundled } from './build/bundle.mjs';
import { entryType } from './build/entry-type.mjs';
import { writeLicences } from './build/licences.mjs';
import { precompile } from './build/precompile.mjs';

const dist = join(root, 'dist');

await rm(dist, { recursive: true, force: true });
const bundles = await Promise.all([
  bundleCommonJs('src/cli/main.ts', join(dist, 'cli')),
  bundleModule('src/index.ts', dist),
]);
precompile(join(dist, 'cli'));

if (process.argv.includes('--package')) {
  writeLicences(root, bundles.flat());
  const { jsonSchema } = await runBundled('.scripts/build/json-schema.ts');
  const schema = await jsonSchema();
  await writeFile(join(dist, 'schema.json'), `${JSON.stringify(schema, null, 2)}\n`);
  // Loading TypeScript takes longer than all the bundling.
  const { writeTypes } = await import('./build/types.mjs');
  writeTypes(root);
  await writeFile(join(dist, 'types/api/entry.d.ts'), entryType(schema));
}
