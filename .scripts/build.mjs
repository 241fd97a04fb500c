// Bundles the executable and the library into dist. With --package, adds what only a published package needs.
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { bundleCommonJs, bundleModule, root, runBundled } from './build/bundle.mjs';
import { writeLicences } from './build/licences.mjs';

const dist = join(root, 'dist');

await rm(dist, { recursive: true, force: true });
const bundles = await Promise.all([
  bundleCommonJs('src/cli/main.ts', join(dist, 'cli')),
  bundleModule('src/index.ts', dist),
]);

if (process.argv.includes('--package')) {
  writeLicences(root, bundles);
  const { jsonSchema } = await runBundled('.scripts/build/json-schema.ts');
  await writeFile(join(dist, 'schema.json'), `${JSON.stringify(await jsonSchema(), null, 2)}\n`);
  // Loading TypeScript takes longer than all the bundling.
  const { writeTypes } = await import('./build/types.mjs');
  writeTypes(root);
}
