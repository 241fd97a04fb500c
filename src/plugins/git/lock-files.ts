import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describeCommand } from '../../system/command.ts';
import { Problem } from '../../system/problem.ts';
import type { GitContext } from './context.ts';

// An editor's own git takes the index lock for a moment now and then.
const PATIENCE_MS = 500;

/** Names the lock files that would stop our git commands. Only the user can know that no git still holds them. */
export async function refuseLockFiles({ repository, release, tags, remote, remoteBranch }: GitContext): Promise<void> {
  const refs = [
    'packed-refs',
    `refs/heads/${release.branch}`,
    `refs/remotes/${remote?.name}/${remoteBranch}`,
    ...tags.map((tag) => `refs/tags/${tag}`),
  ];
  const places = [
    ...['index', 'HEAD'].map((name) => join(repository.gitDirectory, name)),
    ...refs.map((ref) => join(repository.commonDirectory, ref)),
  ];
  const present = (): string[] => places.map((place) => `${place}.lock`).filter((path) => existsSync(path));
  if (present().length === 0) return;
  await sleep(PATIENCE_MS);
  const left = present();
  if (left.length === 0) return;
  throw new Problem(`git's lock file ${left.join(', ')} is in the way: a git is running, or one was killed.`, {
    advice: `If no git is running here, remove it with \`${describeCommand({ file: 'rm', args: left })}\`.`,
  });
}
