import { realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { findRemote } from '../../git/remote.ts';
import { openRepository, type Repository } from '../../git/repository.ts';
import type { Project } from '../../plugins/kit/plugin.ts';
import { Problem } from '../../system/problem.ts';
import { keepEnvironmentSecrets } from '../../system/secrets.ts';
import { inCi } from '../../system/terminal.ts';
import { stateFolder } from '../journal/folder.ts';
import { detectConfig, type LoadedConfig, loadConfig } from './loaded-config.ts';
import type { ProjectOptions } from './options.ts';

/** A project with its config. */
export interface LoadedProject {
  project: Project;
  config: LoadedConfig;
  /** Holds the journal and the lock. It may not exist yet. */
  folder: string;
}

/** `otherwise` gives the setup to go on with where the config is broken. */
export async function loadProject(
  { cwd, config: named }: ProjectOptions,
  otherwise?: (error: unknown) => LoadedConfig,
): Promise<LoadedProject> {
  keepEnvironmentSecrets();
  const directory = projectDirectory(cwd);
  const [repository, found] = await Promise.all([
    openRepository(directory),
    loadConfig(directory, named).catch(otherwise),
  ]);
  const config = found ?? (await detectConfig(projectOf(directory, repository)));
  return {
    project: projectOf(directory, repository, config.git?.remote),
    config,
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

export function requireEntries({ config, project }: LoadedProject): void {
  if (config.entries.length > 0) return;
  throw new Problem(`There is no config in ${project.directory}, and nothing to release was detected there.`, {
    advice: 'Go to the project\'s folder. Or write a .foundryrc such as { "releaseCommands": ["git", "npm"] }.',
  });
}

export function projectDirectory(cwd = '.'): string {
  const directory = resolve(cwd);
  if (statSync(directory, { throwIfNoEntry: false })?.isDirectory()) return realpathSync(directory);
  throw new Problem(`${directory} is not a folder.`, { advice: "Give -C the project's folder." });
}
