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

export function quoteWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** The usual failure for a non-zero exit, with the program's own last words. */
export function commandFailed(command: Pick<Command, 'file' | 'args'>, { exitCode, stderr }: Finished): Problem {
  const said = stderr.trim().split('\n').slice(-8).join('\n');
  return new Problem(`${describeCommand(command)} exited with ${exitCode}${said ? `: ${said}` : ''}`);
}

export function missingProgram(file: string): Problem {
  return new Problem(`${file} was not found.`, {
    advice: `Install ${basename(file)}, or put it on your PATH.`,
  });
}
