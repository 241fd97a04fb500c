import { Problem } from '../system/problem.ts';
import type { Git } from './git.ts';

// The first in which `rev-parse` takes --end-of-options. `fetch --no-write-fetch-head` came in 2.29.
const LOWEST = { major: 2, minor: 30 };

export async function requireSupportedGit(git: Git): Promise<void> {
  const [version, major, minor] = (await git.run(['--version'])).stdout.match(/(\d+)\.(\d+)(\.\d+)?/) ?? [];
  if (!version || (Number(major) - LOWEST.major || Number(minor) - LOWEST.minor) >= 0) return;
  throw new Problem(`git ${version} is too old: foundry needs ${LOWEST.major}.${LOWEST.minor} or later.`, {
    advice: 'Upgrade git.',
  });
}
