import { existsSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { commandFailed } from '../system/command.ts';
import { Problem } from '../system/problem.ts';
import { findCiBranch } from './ci-branch.ts';
import { Git } from './git.ts';
import { requireSupportedGit } from './version.ts';

/** The repository as it was when this run began. */
export interface Repository {
  /** Runs in the project's folder. */
  git: Git;
  root: string;
  /** git's own directory for this worktree. */
  gitDirectory: string;
  /** The directory that all worktrees share, where refs live. */
  commonDirectory: string;
  /** The project's folder from the root, with a final slash; empty at the root. */
  prefix: string;
  shallow: boolean;
  /** Missing before the first commit. */
  head: string | undefined;
  /** Missing where HEAD is detached. */
  branch: string | undefined;
  /** Where HEAD is detached in CI: the branch that the job is for, if HEAD really is that branch's. */
  ciBranch?: string | undefined;
  /** The last value of every key of `git config --list`. */
  config: ReadonlyMap<string, string>;
}

const PLACES = ['--show-toplevel', '--absolute-git-dir', '--git-common-dir', '--show-prefix'];

/** The repository around a folder; nothing outside git. */
export async function openRepository(directory: string): Promise<Repository | undefined> {
  const git = new Git(directory);
  if (!mayBeInGit(directory)) return undefined;
  const args = ['rev-parse', ...PLACES, '--is-shallow-repository', 'HEAD', '--symbolic-full-name', 'HEAD'];
  const [found, config] = await Promise.all([
    git.run(args),
    git.run(['config', '--list', '-z']),
    requireSupportedGit(git),
  ]);
  const [root, gitDirectory, commonDirectory, prefix = '', shallow, head, ref] = found.stdout.split('\n');
  if (!root || !gitDirectory || !commonDirectory) {
    throw new Problem(commandFailed({ file: 'git', args: ['rev-parse'] }, found).message, {
      advice: 'Fix the repository so that `git status` works here.',
    });
  }
  const born = found.exitCode === 0;
  const branchRef = born ? ref : (await git.run(['symbolic-ref', 'HEAD'])).stdout.trim();
  const branch = branchRef?.match(/^refs\/heads\/(.+)/)?.[1];
  return {
    git,
    root,
    gitDirectory,
    commonDirectory: resolve(directory, commonDirectory),
    prefix,
    shallow: shallow === 'true',
    head: born ? head : undefined,
    branch,
    ciBranch: branch === undefined ? await findCiBranch(git) : undefined,
    config: parseConfig(config.stdout),
  };
}

// git exits with the same code outside a repository and in one that it refuses, and it translates its messages.
function mayBeInGit(directory: string): boolean {
  if (process.env.GIT_DIR) return true;
  const ceilings = (process.env.GIT_CEILING_DIRECTORIES ?? '').split(delimiter);
  for (let folder = directory; ; folder = dirname(folder)) {
    if (existsSync(join(folder, '.git'))) return true;
    if (folder === dirname(folder) || ceilings.includes(dirname(folder))) return false;
  }
}

function parseConfig(listing: string): Map<string, string> {
  const entries = listing.split('\0').filter(Boolean);
  return new Map(
    entries.map((entry) => {
      const end = entry.indexOf('\n');
      return end < 0 ? [entry, 'true'] : [entry.slice(0, end), entry.slice(end + 1)];
    }),
  );
}
