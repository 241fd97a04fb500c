import { basename } from 'node:path';
import type { Repository } from '../../../git/repository.ts';
import { hasWholeRange, shallowEdge } from '../../../git/shallow.ts';
import { Problem } from '../../../system/problem.ts';
import {
  DEFAULT_STYLE,
  detectStyle,
  isStable,
  listTags,
  type Tag,
  tagsOfStyle,
  type VersionTag,
} from '../../../versioning/version-tags.ts';
import { completeHistory, remoteTags } from './fetch.ts';
import type { VersionInput } from './input.ts';

/** The earlier releases of a project with one version. */
export interface PreviousReleases {
  style: string;
  /** Highest version first. */
  releases: VersionTag[];
  /** All the tags in HEAD's history. */
  tags: readonly Tag[];
}

/** Picks the releases among tags. */
export type ReleaseFinder = (tags: readonly Tag[]) => PreviousReleases;

/** `without` takes out the tags that belong to single packages. */
export function releaseFinder(
  { project: { repository, directory }, git }: Pick<VersionInput, 'project' | 'git'>,
  current: string | undefined,
  without: (tags: readonly Tag[]) => readonly Tag[] = (tags) => tags,
): ReleaseFinder {
  const configured = (git?.tag || undefined)?.replaceAll('{folder}', basename(directory));
  if (configured?.includes('{name}')) {
    throw new Problem(`The tag "${configured}" has {name} in it, which only independent packages have.`, {
      advice: 'Write the name itself into "tag" in the config.',
    });
  }
  return (tags) => {
    const style = configured ?? (repository ? detectStyle(without(tags), current, repository) : DEFAULT_STYLE);
    return { style, releases: tagsOfStyle(tags, style), tags };
  };
}

/** Finds the earlier releases. Where `whole` is set, the commits since the last stable one are at hand afterwards. */
export async function readPreviousReleases(
  input: VersionInput,
  find: ReleaseFinder,
  whole: boolean,
): Promise<PreviousReleases> {
  const { repository } = input.project;
  if (!repository?.head) return find([]);
  const previous = find(input.tags);
  const isCut = shallowEdge(repository).size > 0;
  if (!whole && !(isCut && previous.releases.length === 0)) return previous;
  if (previous.releases.length > 0 && (!isCut || (await reachesStable(repository, repository.head, previous))))
    return previous;
  // An exact version needs only the tags' style, which the remote's list gives without a fetch.
  if (!whole) return find(await remoteTags(input));
  const fetched = await completeHistory(input, repository, (tags) => find(tags).releases);
  return fetched ? find(await listTags(repository, repository.head)) : previous;
}

async function reachesStable(repository: Repository, head: string, { releases }: PreviousReleases): Promise<boolean> {
  const stable = releases.find(isStable);
  return stable !== undefined && hasWholeRange(repository, stable.commit, head);
}
