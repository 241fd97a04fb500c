import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Remote } from '../git/remote.ts';
import type { Repository } from '../git/repository.ts';
import type { ProjectOptions } from '../release/project/options.ts';
import { readFileIfPresent, writeFileAtomically } from '../system/atomic-file.ts';
import { quoteWord } from '../system/command.ts';
import { pathFrom } from '../system/paths.ts';
import { Problem } from '../system/problem.ts';
import { isPlaceholder } from '../versioning/package-kinds.ts';
import { init } from './init.ts';
import { findForge } from './pull-request/find-forge.ts';
import { loadProject } from './session.ts';

const UNPUBLISHED =
  'This build of foundry is not on the npm registry: put its git+<URL> after --package in the workflow.';

export interface WrittenWorkflow {
  /** From the project's folder. */
  workflow: string;
  /** Whose pushes run it. */
  branch: string;
  /** What a person still has to set up. */
  setup: string[];
  /** The config, where there was none and it was written too. */
  file?: string;
  releaseCommands?: string[];
}

/** Writes the CI workflow that releases through pull requests, and the config if there is none. It overwrites nothing. */
export async function initCi(options: ProjectOptions, foundryVersion: string): Promise<WrittenWorkflow> {
  const detected = await loadProject(options);
  const { directory, repository, remote } = detected.project;
  const forge = (await findForge(detected))?.forge;
  if (!forge || !repository || !remote) {
    throw new Problem('The remote is on no forge that foundry knows, so there is no workflow to write.', {
      advice:
        'For a server of your own, add the entry for its kind to the config (`foundry commands --all` lists them). In any other CI, run `foundry release auto --pr` on every push.',
    });
  }
  const config = detected.config.file ? undefined : await init(options);
  const { project, config: loaded } = config ? await loadProject(options) : detected;
  const branch = await defaultBranch(repository, remote);
  const args = `release auto --pr${options.config ? ` --config ${quoteWord(options.config)}` : ''}`;
  const { path, text, setup } = forge.ciWorkflow({ project, branch, args, foundryVersion, entries: loaded.entries });
  const absolute = join(repository.root, path);
  const workflow = pathFrom(directory, absolute);
  if (readFileIfPresent(absolute)) {
    throw new Problem(`There is a release workflow already: ${workflow}. It was left as it is.`, {
      advice: 'Edit it, or move it away and run `foundry init --ci` again.',
    });
  }
  mkdirSync(dirname(absolute), { recursive: true });
  writeFileAtomically(absolute, text);
  const cannotFetchFoundry = isPlaceholder(foundryVersion) && text.includes(`@${foundryVersion} `);
  return { ...config, workflow, branch, setup: cannotFetchFoundry ? [...setup, UNPUBLISHED] : setup };
}

/** Not simply the current branch: where the default one is protected, the workflow is added on another. */
async function defaultBranch({ git, branch }: Repository, { name }: Remote): Promise<string> {
  const prefix = `refs/remotes/${name}/`;
  const named = (await git.run(['symbolic-ref', '--quiet', `${prefix}HEAD`])).stdout.trim();
  if (named.startsWith(prefix)) return named.slice(prefix.length);
  const usual = ['main', 'master'];
  const commits = await git.commitsOf(usual.map((one) => prefix + one));
  return usual.find((_one, index) => commits[index]) ?? branch ?? 'main';
}
