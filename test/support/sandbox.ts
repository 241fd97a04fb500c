import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export { executable } from '../../src/testing/package-files.ts';
export * from '../../src/testing/sandbox.ts';

export const checkout = fileURLToPath(new URL('../..', import.meta.url));
/** The programs of `.ci/tools/conda.sh`, which needs micromamba. */
export const condaBin = join(checkout, 'test/tools/conda/bin');
export const tools = join(checkout, 'test/tools/node_modules');
