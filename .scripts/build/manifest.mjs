import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** The source of each module in package.json's `exports`: `./dist/x/index.js` is built from `src/x/index.ts`. */
export const libraryEntries = Object.values(manifest.exports).flatMap(
  (target) => target.default?.replace(/^\.\/dist\/(.*)\.js$/, 'src/$1.ts') ?? [],
);

/** Whether an import such as `semver/functions/parse.js` names a package that is installed with foundry. */
export function isDependency(specifier) {
  return Object.keys(manifest.dependencies).some((name) => specifier === name || specifier.startsWith(`${name}/`));
}
