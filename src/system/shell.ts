import { join, posix, win32 } from 'node:path';
import type { Command } from './command.ts';
import { foldersUpFrom } from './paths.ts';
import { lineForCmd } from './windows/cmd-line.ts';

export interface Host {
  platform: NodeJS.Platform;
  env: NodeJS.ProcessEnv;
}

/** A shell line as a command: through `sh`, or `cmd` on Windows, with `node_modules/.bin` on its `PATH`. */
export function shellCommand(line: string, cwd: string, variables: Command['env'] = {}, host: Host = process): Command {
  const env = { ...variables, ...pathWithLocalBins(cwd, host) };
  if (host.platform !== 'win32') return { file: 'sh', args: ['-c', line], cwd, env };
  // With /s, cmd drops the outer quotes and runs the rest as typed.
  return {
    file: host.env.ComSpec ?? 'cmd.exe',
    args: ['/d', '/s', '/c', `"${lineForCmd(line, variables)}"`],
    cwd,
    env,
    verbatim: true,
  };
}

/** How a shell line refers to an environment variable. */
export function shellVariable(name: string, host: Host = process): string {
  return host.platform === 'win32' ? `%${name}%` : `$${name}`;
}

export function pathWithLocalBins(cwd: string, host: Host = process): Record<string, string> {
  const key = pathKey(host);
  const bins = foldersUpFrom(cwd).map((folder) => join(folder, 'node_modules', '.bin'));
  return {
    [key]: [...bins, host.env[key] ?? ''].filter(Boolean).join(pathDelimiter(host)),
  };
}

export function pathDelimiter(host: Host): string {
  return host.platform === 'win32' ? win32.delimiter : posix.delimiter;
}

// Windows spells it `Path`, and a second spelling would hide the first.
function pathKey({ platform, env }: Host): string {
  return (platform === 'win32' && Object.keys(env).find((key) => key.toUpperCase() === 'PATH')) || 'PATH';
}
