import type { Command } from '../../system/command.ts';
import { Problem } from '../../system/problem.ts';
import type { WorkContext } from '../kit/plugin.ts';
import type { GitContext } from './context.ts';
import { refuseLockFiles } from './lock-files.ts';

/** Runs a git command that changes the repository, and throws where it fails. */
export async function change(
  gitContext: GitContext,
  context: WorkContext,
  args: readonly string[],
  options: Pick<Command, 'input'> = {},
): Promise<void> {
  const { exitCode, stderr } = await context.run(gitContext.repository.git.command(args, options));
  if (exitCode === 0) return;
  await refuseLockFiles(gitContext);
  const said = stderr.split('\n').find((line) => line.trim());
  throw new Problem(`git ${args[0]} exited with ${exitCode}${said ? `: ${said.trim()}` : ''}`, {
    advice: 'Fix what git or its hook reported.',
  });
}

/** The arguments and input that hand git these paths from the root, however many and however they are spelled. */
export function pathsFromRoot(paths: readonly string[]): { args: string[]; input: string } {
  return {
    args: ['--pathspec-from-file=-', '--pathspec-file-nul'],
    input: paths.map((path) => `:(top,literal)${path}\0`).join(''),
  };
}
