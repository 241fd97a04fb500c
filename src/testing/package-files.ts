import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const bin = join(dirname(createRequire(import.meta.url).resolve('foundry-release/package.json')), 'bin');

export const executable = join(bin, 'foundry.cjs');
export const crashPreload = join(bin, 'crash-preload.cjs');
