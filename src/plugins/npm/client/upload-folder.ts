import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { writeFileAtomically } from '../../../system/atomic-file.ts';
import type { NpmSettings } from '../settings/translate.ts';

/**
 * Makes a folder an npm project that has these settings, and gives the environment to run npm there with.
 * Its .npmrc only names variables, so no token is written to disk.
 */
export function prepareUploadFolder(folder: string, settings: NpmSettings): Record<string, string> {
  const env: Record<string, string> = {};
  const lines = Object.entries(settings).flatMap(([key, value]) =>
    [value ?? []].flat().map((item) => {
      const variable = `FOUNDRY_NPM_SETTING_${Object.keys(env).length}`;
      env[variable] = String(item);
      // npm reads true and false before it fills variables in.
      return `${key}${Array.isArray(value) ? '[]' : ''}=${typeof item === 'boolean' ? item : `\${${variable}}`}\n`;
    }),
  );
  mkdirSync(folder, { recursive: true });
  writeFileAtomically(join(folder, 'package.json'), '{}\n');
  writeFileAtomically(join(folder, '.npmrc'), lines.join(''));
  return env;
}
