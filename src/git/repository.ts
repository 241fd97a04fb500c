import { existsSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { commandFailed } from '../system/command.ts';
import { Problem } from '../system/problem.ts';
import { Git } from './git.ts';

/** The repository as it stood when this run began. */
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
  /** The last value of every key of `git config --list`. */
  config: ReadonlyMap<string, string>;
}

const PLACES = ['--show-toplevel', '--absolute-git-dir', '--path-format=absolute', '--git-common-dir', '--show-prefix'];

/** The repository around a folder; nothing outside git. */
export async function openRepository(directory: string): Promise<Repository | undefined> {
  const git = new Git(directory);
  if (!mayBeInGit(directory)) return undefined;
  const args = ['rev-parse', ...PLACES, '--is-shallow-repository', 'HEAD', '--symbolic-full-name', 'HEAD'];
  const [found, config] = await Promise.all([git.query(args), git.query(['config', '--list', '-z'])]);
  const [root, gitDirectory, commonDirectory, prefix = '', shallow, head, ref] = found.stdout.split('\n');
  if (!root || !gitDirectory || !commonDirectory) {
    throw new Problem(commandFailed({ file: 'git', args: ['rev-parse'] }, found).message, {
      advice: 'Fix the repository so that `git status` works here.',
    });
  }
  const born = found.exitCode === 0;
  const branchRef = born ? ref : (await git.run(['symbolic-ref', 'HEAD'])).stdout.trim();
  return {
    git,
    root,
    gitDirectory,
    commonDirectory,
    prefix,
    shallow: shallow === 'true',
    head: born ? head : undefined,
    branch: branchRef?.match(/^refs\/heads\/(.+)/)?.[1],
    config: parseConfig(config.stdout),
  };
}

// git gives "no repository" and "a repository that I refuse" the same exit code, and its words may be German.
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
