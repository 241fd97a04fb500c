import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Detection } from '../kit/plugin.ts';

const CONFIG = '.changeset/config.json';

export const changesetsDetection: Detection = {
  // Not by its change files, which are gone when a release is resumed.
  detect: async ({ directory }) =>
    existsSync(join(directory, CONFIG)) ? { '//': `the project has ${CONFIG}` } : undefined,
};
