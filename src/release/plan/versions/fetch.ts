import { gitLine } from '../../../git/command-line.ts';
import { findTags } from '../../../git/refs.ts';
import { networkOptions } from '../../../git/remote.ts';
import type { Repository } from '../../../git/repository.ts';
import { missingHistory, shallowEdge } from '../../../git/shallow.ts';
import { commandFailed } from '../../../system/command.ts';
import { uploadTimeoutMs } from '../../../system/limits.ts';
import { Problem, toProblem } from '../../../system/problem.ts';
import { listSome } from '../../../system/words.ts';
import { listTags, type Tag } from '../../../versioning/version-tags.ts';
import type { VersionInput } from './input.ts';

type Fetching = Pick<VersionInput, 'project' | 'fetch' | 'note' | 'warn'>;

/**
 * For a clone that is shallow or shows no release: fetches what it lacks, or stops, so that it is never taken for a
 * first release. Says whether it fetched. `releasesAmong` picks the tags that matter.
 */
export async function completeHistory(
  fetching: Fetching,
  repository: Repository,
  releasesAmong: (tags: Tag[]) => Tag[],
): Promise<boolean> {
  const { remote } = fetching.project;
  const isCut = shallowEdge(repository).size > 0;
  const lacking = isCut ? missingHistory() : await missingTags(repository, releasesAmong(await remoteTags(fetching)));
  if (!lacking) return false;
  if (!fetching.fetch || !remote) throw lacking;
  const args = [
    'fetch',
    '--quiet',
    '--no-recurse-submodules',
    ...(isCut ? ['--unshallow'] : []),
    ...(await tagArguments(repository, remote.name)),
  ];
  fetching.note(`Fetching the history that this clone lacks: ${gitLine(...args)}`);
  const fetched = await repository.git.run(args, networkOptions(uploadTimeoutMs()));
  if (fetched.exitCode !== 0) {
    const cause = commandFailed({ file: 'git', args }, fetched).message;
    throw new Problem(`${lacking.message} ${cause}`, { advice: lacking.advice });
  }
  return true;
}

/** The remote's tags, in or out of this branch's history. That the remote is away is for the checks to refuse. */
export async function remoteTags({ project: { remote }, warn }: Fetching): Promise<Tag[]> {
  try {
    const refs = [...((await remote?.refsAtStart()) ?? [])].filter(([ref]) => ref.startsWith('refs/tags/'));
    return refs.map(([ref, commit]) => ({ name: ref.slice('refs/tags/'.length), commit, time: 0 }));
  } catch (error) {
    warn(
      `This clone has no version tag, and ${remote?.name} could not be asked for its own: ${toProblem(error).message}`,
    );
    return [];
  }
}

/** A floating tag such as `v1` may have moved on the remote, and git would then refuse the whole fetch. */
async function tagArguments(repository: Repository, remote: string): Promise<string[]> {
  const floating = (await listTags(repository, undefined)).filter(({ name }) => !/\d\.\d+\.\d/.test(name));
  if (floating.length === 0) return ['--tags', remote];
  const branches = repository.config.get(`remote.${remote}.fetch`) ?? [];
  const leftOut = floating.map(({ name }) => `^refs/tags/${name}`);
  return ['--no-tags', remote, branches, 'refs/tags/*:refs/tags/*', leftOut].flat();
}

async function missingTags({ git }: Repository, releases: readonly Tag[]): Promise<Problem | undefined> {
  const names = releases.map(({ name }) => name);
  const here = await findTags(git, names);
  const missing = names.filter((name) => !here.has(name));
  if (missing.length === 0) return undefined;
  return new Problem(`This clone lacks the tags of earlier releases: ${listSome(missing)}.`, {
    advice: 'Run `git fetch --tags`.',
  });
}
