import { realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { branchOf } from '../../git/branch.ts';
import { findRemote } from '../../git/remote.ts';
import type { Repository } from '../../git/repository.ts';
import type { Project } from '../../plugins/kit/plugin.ts';
import { Problem } from '../../system/problem.ts';
import type { LoadedConfig } from './loaded-config.ts';

/** A project with its config. */
export interface LoadedProject {
  project: Project;
  config: LoadedConfig;
  /** Holds the journal and the work files of this branch's release. It may not exist yet. */
  folder: string;
}

export function projectOf(directory: string, repository: Repository | undefined, remoteName?: string): Project {
  return { directory, repository, remote: repository && findRemote(repository, branchOf(repository), remoteName) };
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
