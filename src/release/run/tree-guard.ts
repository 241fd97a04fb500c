import { basename, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { readBlob } from '../../git/blob.ts';
import { shortCommit } from '../../git/refs.ts';
import { releaseCommit } from '../../plugins/kit/facts.ts';
import type { WorkContext } from '../../plugins/kit/plugin.ts';
import { readFileIfPresent } from '../../system/atomic-file.ts';
import { Problem } from '../../system/problem.ts';
import { listSome } from '../../system/words.ts';
import type { LoadedProject } from '../project/loaded-project.ts';

/** The tracked files that are not as the commit has them. The config is set aside, so that a step can be fixed. */
export async function filesDifferingFrom(
  commit: string,
  loaded: LoadedProject,
): Promise<{ files: string[]; config: boolean }> {
  const { repository } = loaded.project;
  if (!repository) return { files: [], config: false };
  const flags = ['--name-only', '-z', '--no-renames', '--no-relative', '--ignore-submodules=dirty'];
  const listing = await repository.git.output(['-c', 'diff.autoRefreshIndex=true', 'diff', ...flags, commit, '--']);
  const all = listing.split('\0').filter(Boolean);
  const configPath = loaded.config.file?.path;
  const config = all.find((path) => join(repository.root, path) === configPath);
  if (!config || !configPath) return { files: all, config: false };
  const setAside =
    basename(configPath) !== 'package.json' ||
    isDeepStrictEqual(
      besideConfig(readFileIfPresent(configPath)),
      besideConfig(await readBlob(repository, commit, configPath)),
    );
  return { files: setAside ? all.filter((path) => path !== config) : all, config: setAside };
}

/** Keeps files that differ from the release commit from going out. */
export async function requireReleasedFiles(
  loaded: LoadedProject,
  context: Pick<WorkContext, 'recall'>,
  { canForce }: { canForce: boolean },
): Promise<void> {
  const commit = releaseCommit(context);
  if (!commit || !loaded.config.git?.commit) return;
  const { files } = await filesDifferingFrom(commit, loaded);
  if (files.length === 0) return;
  const otherwise = !canForce
    ? ' Packages are built only from the release commit.'
    : ' Or let this step see them as they are with `foundry resume --force`.';
  throw new Problem(`tracked files differ from the release commit ${shortCommit(commit)}: ${listSome(files)}`, {
    advice: `Put them back (\`git stash\`) and run \`foundry resume\`.${otherwise}`,
  });
}

function besideConfig(manifest: Buffer | undefined): unknown {
  try {
    return { ...JSON.parse(String(manifest).replace(/^\uFEFF/, '')), foundry: undefined };
  } catch {
    return manifest;
  }
}
