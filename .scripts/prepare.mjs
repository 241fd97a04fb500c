// npm runs this before it packs, and twice in its throwaway clone when it installs from a git URL.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fs.realpathSync(fileURLToPath(new URL('..', import.meta.url)));
const isNpmsClone = /[\\/]_cacache[\\/]tmp[\\/]git-clone[^\\/]*$/.test(root);
const isSecondRun = isNpmsClone && fs.existsSync(join(root, 'dist'));
const globalFolder = isNpmsClone ? globalLinkToClone() : undefined;

// `npm install -g <git URL>` prepares the clone with a global install of its own, which installs no dev dependencies,
// and turns the package's global folder into a link to the clone. npm would unpack foundry and its dependencies into
// that link, and then delete the clone. So the second run, which comes after that install, puts the folder back.
if (globalFolder && !isSecondRun) {
  // npm is still unpacking dependencies, and gives up on one whose folder is gone at its second try.
  for (const path of ['dist', ...dependencyFolders()]) fs.mkdirSync(join(root, path), { recursive: true });
} else if (globalFolder) {
  replaceLinkWithFolder(globalFolder);
  build();
  copyDependencies(globalFolder);
} else if (!isSecondRun) {
  build();
}

function build() {
  if (!fs.existsSync(join(root, 'node_modules/esbuild'))) run('install.mjs', '.');
  run('build.mjs', '--package');
}

// `npm pack --json` shares our stdout, so all that we print goes to stderr.
function run(script, ...args) {
  execFileSync(process.execPath, [join(root, '.scripts', script), ...args], { stdio: ['ignore', 2, 2] });
}

function globalLinkToClone() {
  const { npm_config_global_prefix: prefix, npm_package_name: name } = process.env;
  if (!prefix || !name) return undefined;
  const folder = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  return fs.existsSync(folder) && fs.realpathSync(folder) === root ? folder : undefined;
}

function replaceLinkWithFolder(folder) {
  fs.unlinkSync(folder);
  fs.mkdirSync(folder, { recursive: true });
  try {
    // npm may be unpacking dependencies there at this moment.
    fs.renameSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  } catch {
    // There are none yet, or the two are on different disks. npm then unpacks such a package again.
  }
}

function dependencyFolders() {
  const { packages } = JSON.parse(fs.readFileSync(join(root, 'package-lock.json'), 'utf8'));
  return Object.keys(packages).filter((path) => path && !packages[path].dev);
}

/** Those that npm had unpacked before it made the link are lost. */
function copyDependencies(folder) {
  for (const path of dependencyFolders().filter((each) => fs.existsSync(join(root, each)))) {
    fs.rmSync(join(folder, path), { recursive: true, force: true, maxRetries: 5 });
    fs.cpSync(join(root, path), join(folder, path), { recursive: true });
  }
}
