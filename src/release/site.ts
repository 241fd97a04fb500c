import { realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Project } from '../plugins/plugin.ts';
import { findRemote } from '../system/git/remote.ts';
import { openRepository, type Repository } from '../system/git/repository.ts';
import { Problem } from '../system/problem.ts';
import { keepEnvironmentSecrets } from '../system/secrets.ts';
import { inCi } from '../system/terminal.ts';
import type { SiteOptions } from './options.ts';
import { detectSetup, gitOptionsOf, readSetup, type Setup } from './setup.ts';
import { stateFolder } from './state/folder.ts';

/** Where a release takes place. */
export interface Site {
  project: Project;
  setup: Setup;
  /** Holds the journal and the lock. It may not exist yet. */
  folder: string;
}

/** `otherwise` gives the setup to go on with where the config is broken. */
export async function openSite({ cwd, config }: SiteOptions, otherwise?: (error: unknown) => Setup): Promise<Site> {
  keepEnvironmentSecrets();
  const directory = projectDirectory(cwd);
  const [repository, found] = await Promise.all([
    openRepository(directory),
    readSetup(directory, config).catch(otherwise),
  ]);
  const setup = found ?? (await detectSetup(projectOf(directory, repository)));
  return {
    project: projectOf(directory, repository, gitOptionsOf(setup)?.remote),
    setup,
    folder: stateFolder(directory, repository),
  };
}

export function projectOf(directory: string, repository: Repository | undefined, remoteName?: string): Project {
  return { directory, repository, remote: repository && findRemote(repository, branchOf(repository), remoteName) };
}

/** The branch that is checked out. CI checks out a bare commit, and names its branch in a variable. */
export function branchOf(repository: Repository | undefined): string | undefined {
  if (!repository || repository.branch || !inCi()) return repository?.branch;
  return process.env.GITHUB_REF?.match(/^refs\/heads\/(.+)/)?.[1] ?? (process.env.CI_COMMIT_BRANCH || undefined);
}

export function requireEntries({ setup, project }: Site): void {
  if (setup.entries.length > 0) return;
  throw new Problem(`There is no config in ${project.directory}, and nothing to release was detected there.`, {
    advice: 'Go to the project\'s folder. Or write a .foundryrc such as { "releaseCommands": ["git", "npm"] }.',
  });
}

export function projectDirectory(cwd = '.'): string {
  const directory = resolve(cwd);
  if (statSync(directory, { throwIfNoEntry: false })?.isDirectory()) return realpathSync(directory);
  throw new Problem(`${directory} is not a folder.`, { advice: "Give -C the project's folder." });
}
