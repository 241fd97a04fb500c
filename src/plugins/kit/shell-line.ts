import type { Finished } from '../../system/command.ts';
import { Problem } from '../../system/problem.ts';
import { shellCommand } from '../../system/shell.ts';
import type { RunOptions, WorkContext } from './plugin.ts';

const NOT_FOUND = 'The shell did not find that command: install it, or fix the line.';
/** By the exit codes that sh and cmd give for a command that they could not start. */
const ADVICE: Record<number, string> = {
  126: 'The shell may not run that file: make it executable with `chmod +x`.',
  127: NOT_FOUND,
  9009: NOT_FOUND,
};

/** Runs a user's shell line with the release's variables, and gives its exit code and output. */
export async function runLine(
  line: string,
  directory: string,
  context: WorkContext,
  options: RunOptions,
): Promise<Finished> {
  return context.run(shellCommand(line, directory, await context.variables()), { shownAs: false, ...options });
}

export function lineFailed(line: string, exitCode: number): Problem {
  const advice = ADVICE[exitCode] ?? 'Fix the cause, or the line itself.';
  return new Problem(`\`${line}\` exited with ${exitCode}`, { advice });
}
