// Bundles the executable and the library into dist. With --package, adds what only a published package needs.
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundle } from './build/bundle.mjs';
import { writeLicences } from './build/licences.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));

await rm(join(root, 'dist'), { recursive: true, force: true });
const inputs = await bundle(root);
if (process.argv.includes('--package')) {
  const { createJiti } = await import('jiti');
  const { jsonSchema } = await createJiti(import.meta.url).import('./build/json-schema.ts');
  await writeFile(join(root, 'dist/schema.json'), `${JSON.stringify(await jsonSchema(), null, 2)}\n`);
  writeLicences(root, inputs);
  // Loading TypeScript takes longer than all the bundling.
  const { writeTypes } = await import('./build/types.mjs');
  writeTypes(root);
}
