import { gitLine } from '../../git/command-line.ts';
import { shortCommit } from '../../git/refs.ts';
import type { Repository } from '../../git/repository.ts';
import type { ReleaseOrigin } from './ownership.ts';

/** An unfinished release that does not belong to what is checked out. */
export interface OtherRelease {
  /** Missing where it began on a detached HEAD. */
  branch: string | undefined;
  version: string;
  /** The command, quoted for a shell, after which `resume` and `abort` find it. */
  switchCommand: string;
}

export async function describeOtherRelease(
  { git }: Repository,
  remoteName: string | undefined,
  { branch, version, head, commit }: ReleaseOrigin,
): Promise<OtherRelease> {
  const start = shortCommit(commit ?? head ?? 'HEAD');
  const known = branch ? await git.commitsOf([`refs/heads/${branch}`, `refs/remotes/${remoteName}/${branch}`]) : [];
  const target = !branch ? ['--detach', start] : known.some(Boolean) ? [branch] : ['--create', branch, start];
  return { branch, version, switchCommand: gitLine('switch', ...target) };
}
