// npm runs this before it packs, and twice in its throwaway clone when it installs from a git URL.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = realpathSync(fileURLToPath(new URL('..', import.meta.url)));
const isNpmsClone = /[\\/]_cacache[\\/]tmp[\\/]git-clone[^\\/]*$/.test(root);

if (isNpmsClone && existsSync(join(root, 'dist'))) {
  dropGlobalLink();
} else {
  // A global install gets here without the dev dependencies.
  if (!existsSync(join(root, 'node_modules/esbuild'))) run('install.mjs', '.');
  run('build.mjs', '--package');
}

// `npm pack --json` shares our stdout, so all that we print goes to stderr.
function run(script, ...args) {
  execFileSync(process.execPath, [join(root, '.scripts', script), ...args], { stdio: ['ignore', 2, 2] });
}

// `npm install -g <git URL>` prepares the clone with a global install of its own, which turns the package's folder
// into a link to the clone. npm would then unpack into that link and delete the clone, so the folder is put back.
// Whatever npm had put in that folder is lost by then, which is why package.json bundles its one dependency.
function dropGlobalLink() {
  const { npm_config_global_prefix: prefix, npm_package_name: name } = process.env;
  if (!prefix || !name) return;
  const folder = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (!existsSync(folder) || realpathSync(folder) !== root) return;
  unlinkSync(folder);
  mkdirSync(folder);
}
