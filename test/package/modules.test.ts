import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { test } from 'vitest';
import { checkout } from '../support/sandbox.ts';
import { exits, sandbox } from '../support/testing.ts';

// Node refuses some named imports from CommonJS packages that TypeScript accepts, and only when the module loads.
test('every built module loads, the lazy ones too', async () => {
  const urls = ['library', 'cli'].flatMap((folder) =>
    readdirSync(join(checkout, 'dist', folder))
      .filter((name) => name !== 'main.cjs')
      .map((name) => pathToFileURL(join(checkout, 'dist', folder, name)).href),
  );
  const box = await sandbox({ 'load.mjs': `for (const url of ${JSON.stringify(urls)}) await import(url);` });
  await exits(0, box.run('node', ['--throw-deprecation', 'load.mjs']));
});
