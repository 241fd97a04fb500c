import { basename } from 'node:path';
import { Problem } from './problem.ts';

/** A program and its arguments. No shell reads them, so users' text stays text. */
export interface Command {
  file: string;
  args: readonly string[];
  cwd: string;
  /** Added to our own environment; `undefined` removes a variable. */
  env?: Record<string, string | undefined>;
  input?: string | Uint8Array;
  timeoutMs?: number;
  /** For a step's command: once its stderr matches, its work is done. It is then stopped, and counts as exit 0. */
  finishedWhen?: RegExp;
  /** Hands the arguments to Windows unquoted, as `cmd` needs them. */
  verbatim?: boolean;
}

export interface Finished {
  exitCode: number;
  stdout: string;
  stderr: string;
}

/** The command as a user would type it. */
export function describeCommand({ file, args }: Pick<Command, 'file' | 'args'>): string {
  return [file, ...args].map(quoteWord).join(' ');
}

/** Quotes for the shell that users of this system type in: sh, or cmd on Windows. */
export function quoteWord(word: string): string {
  return process.platform === 'win32' ? quoteForCmd(word) : quoteForSh(word);
}

/** The command line that runs `command` with this environment variable. `value` may be a placeholder: `<text>`. */
export function describeWithVariable(name: string, value: string, command: string): string {
  if (process.platform === 'win32') return `set "${name}=${value}" && ${command}`;
  return `${name}=${/^<\w+>$/.test(value) ? value : quoteForSh(value)} ${command}`;
}

function quoteForSh(word: string): string {
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

function quoteForCmd(word: string): string {
  if (/^[\w+=:./\\-][\w@+=:./\\~-]*$/.test(word)) return word;
  // Programs read backslashes before a quote as escapes. cmd expands %NAME% inside quotes too, so % goes outside them.
  const quote = (part: string): string => `"${part.replace(/(\\*)("|$)/g, '$1$1$2$2')}"`;
  return (/%.+%/.test(word) ? word.split('%') : [word]).map(quote).join('^%');
}

/** The usual failure for a non-zero exit, with the end of the program's stderr. */
export function commandFailed(command: Pick<Command, 'file' | 'args'>, { exitCode, stderr }: Finished): Problem {
  const lastLines = stderr.trim().split('\n').slice(-8).join('\n');
  return new Problem(`${describeCommand(command)} exited with ${exitCode}${lastLines ? `: ${lastLines}` : ''}`);
}

export function missingProgram(file: string): Problem {
  return new Problem(`${file} was not found.`, {
    advice: `Install ${basename(file)}, or put it on your PATH.`,
  });
}
