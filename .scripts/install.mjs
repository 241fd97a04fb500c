// Installs the packages of each folder given, where they are missing or older than its lock file.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
// Inside `npm install -g <git URL>`, npm hands its global settings on to us.
const flags = '--include=dev --ignore-scripts --global=false --location=project --prefix=. --dry-run=false';

for (const folder of process.argv.slice(2)) {
  const cwd = join(root, folder);
  const changedAt = (path) => statSync(join(cwd, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const lacksBuildTools = folder === '.' && changedAt('node_modules/esbuild') === 0;
  if (lacksBuildTools || changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
    const { status } = spawnSync(`npm ci ${flags}`, {
      cwd,
      shell: true,
      stdio: ['ignore', 2, 2],
    });
    if (status !== 0) process.exit(status ?? 1);
  }
}
