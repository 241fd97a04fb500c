import { refuseLockFiles } from '../../git/lock-files.ts';
import { Problem } from '../../system/problem.ts';
import type { WorkContext } from '../kit/plugin.ts';
import type { GitContext } from './context.ts';

/** Runs a git command that changes the repository, and throws where it fails. */
export async function change(gitContext: GitContext, context: WorkContext, args: readonly string[]): Promise<void> {
  const { exitCode, stderr } = await context.run(gitContext.repository.git.command(args));
  if (exitCode === 0) return;
  await refuseLockFiles(gitContext);
  const said = stderr.split('\n').find((line) => line.trim());
  throw new Problem(`git ${args[0]} exited with ${exitCode}${said ? `: ${said.trim()}` : ''}`, {
    advice: 'Fix what git or its hook reported.',
  });
}
