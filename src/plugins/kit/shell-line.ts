import type { Finished } from '../../system/command.ts';
import { Problem } from '../../system/problem.ts';
import { shellCommand } from '../../system/shell.ts';
import type { RunOptions, WorkContext } from './plugin.ts';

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
  const advice =
    exitCode === 127
      ? 'The shell did not find that command: install it, or fix the line.'
      : 'Fix the cause, or the line itself.';
  return new Problem(`\`${line}\` exited with ${exitCode}`, { advice });
}
