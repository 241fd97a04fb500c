import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Command } from '../../system/command.ts';
import { findExecutable } from '../../system/find-executable.ts';
import { pathWithLocalBins } from '../../system/shell.ts';

const NODE_SCRIPT = /\.[cm]?js$/i;
const BATCH_FILE = /\.(cmd|bat)$/i;
// The last line of the .cmd file that npm, pnpm and Yarn write for a package's `bin`.
const SHIM_TARGET = /"%(?:dp0%|~dp0)\\([^"]+)"\s+%\*/;
const NEEDS_CMD = /[&|<>^%$]/;

/**
 * On Windows, a plugin's call as a program with arguments: cmd would drop the quotes in a message, and cannot start
 * `./plugin.mjs`. Gives nothing on other systems, and for a `command` that only a shell can run.
 */
export function directCall(command: string, args: readonly string[], cwd: string): Command | undefined {
  if (process.platform !== 'win32' || NEEDS_CMD.test(command)) return undefined;
  const [name = '', ...ownArgs] = (command.match(/(?:"[^"]*"|[^\s"])+/g) ?? []).map((word) => word.replaceAll('"', ''));
  const found = findExecutable(name, cwd) ?? scriptAt(resolve(cwd, name));
  if (found === undefined) return undefined;
  const file = shimTarget(found) ?? found;
  const env = pathWithLocalBins(cwd);
  if (NODE_SCRIPT.test(file)) return { file: process.execPath, args: [file, ...ownArgs, ...args], cwd, env };
  // cmd ends a batch file's arguments at a line break. Any other script is started by the program on its #! line.
  const passed = BATCH_FILE.test(file) ? args.map((arg) => arg.replace(/\s*[\r\n]\s*/g, ' ')) : args;
  return { file, args: [...ownArgs, ...passed], cwd, env };
}

function scriptAt(path: string): string | undefined {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return undefined;
  return NODE_SCRIPT.test(path) || readFileSync(path, 'latin1').startsWith('#!') ? path : undefined;
}

function shimTarget(path: string): string | undefined {
  // A batch file of the user's own may do more than call a script.
  if (!BATCH_FILE.test(path) || !existsSync(path.replace(BATCH_FILE, ''))) return undefined;
  const target = readFileSync(path, 'utf8').match(SHIM_TARGET)?.[1];
  return target === undefined ? undefined : scriptAt(resolve(dirname(path), target));
}
