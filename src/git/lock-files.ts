import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describeCommand } from '../system/command.ts';
import { Problem } from '../system/problem.ts';
import type { Repository } from './repository.ts';

/** The refs that a release writes. */
interface ReleaseRefs {
  repository: Repository;
  release: { branch?: string | undefined };
  tags: readonly string[];
  remote: { name: string } | undefined;
  remoteBranch: string | undefined;
}

// An editor's own git takes the index lock for a moment now and then.
const WAIT_MS = 500;
const REFTABLE = 'reftable/tables.list';

/** Names the lock files that would stop our git commands. Only the user can know that no git still holds them. */
export async function refuseLockFiles({ repository, release, tags, remote, remoteBranch }: ReleaseRefs): Promise<void> {
  const refs = [
    'packed-refs',
    REFTABLE,
    `refs/heads/${release.branch}`,
    `refs/remotes/${remote?.name}/${remoteBranch}`,
    ...tags.map((tag) => `refs/tags/${tag}`),
  ];
  const paths = new Set([
    ...['index', 'HEAD', REFTABLE].map((name) => join(repository.gitDirectory, `${name}.lock`)),
    ...refs.map((ref) => join(repository.commonDirectory, `${ref}.lock`)),
  ]);
  const present = (): string[] => [...paths].filter((path) => existsSync(path));
  if (present().length === 0) return;
  await sleep(WAIT_MS);
  const left = present();
  if (left.length === 0) return;
  throw new Problem(`git's lock file ${left.join(', ')} exists: a git is running, or one was killed.`, {
    advice: `If no git is running here, remove it with \`${describeCommand({ file: 'rm', args: left })}\`.`,
  });
}
