import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Host, pathDelimiter, pathWithLocalBins } from './shell.ts';

/** Where a shell line in `cwd` would find a program: `node_modules/.bin`, then `PATH`; on Windows, `.cmd` shims too. */
export function findExecutable(name: string, cwd: string, host: Host = process): string | undefined {
  const folders = /[\\/]/.test(name) ? [cwd] : searchFolders(cwd, host);
  const endings = host.platform === 'win32' ? windowsEndings(name, host) : [''];
  return folders
    .flatMap((folder) => endings.map((ending) => resolve(folder, name + ending)))
    .find((path) => isExecutable(path, host));
}

export function searchFolders(cwd: string, host: Host = process): string[] {
  return Object.values(pathWithLocalBins(cwd, host)).flatMap((path) => path.split(pathDelimiter(host)));
}

function windowsEndings(name: string, { env }: Host): string[] {
  const endings = (env.PATHEXT ?? '.COM;.EXE;.BAT;.CMD').toLowerCase().split(';');
  return endings.some((ending) => name.toLowerCase().endsWith(ending)) ? [''] : endings;
}

function isExecutable(path: string, { platform }: Host): boolean {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() === true && (platform === 'win32' || (stats.mode & 0o111) !== 0);
  } catch {
    // A shell skips what it cannot read on PATH too.
    return false;
  }
}
