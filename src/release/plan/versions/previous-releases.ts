import type { Repository } from '../../../git/repository.ts';
import { hasWholeRange, shallowEdge } from '../../../git/shallow.ts';
import { Problem } from '../../../system/problem.ts';
import {
  detectStyle,
  isStable,
  listTags,
  type Tag,
  tagsOfStyle,
  type VersionTag,
} from '../../../versioning/version-tags.ts';
import type { VersionInput } from './input.ts';

export type PastQuery = Pick<VersionInput, 'project' | 'tag' | 'fetch' | 'note' | 'warn'>;

/** A project's earlier releases. */
export interface PreviousReleases {
  style: string;
  /** Highest version first. */
  releases: VersionTag[];
}

/** Finds the earlier releases. Where `whole` is set, the commits since the last stable one are at hand afterwards. */
export async function readPreviousReleases(
  query: PastQuery,
  current: string | undefined,
  whole: boolean,
): Promise<PreviousReleases> {
  const { repository } = query.project;
  const configured = query.tag || undefined;
  if (configured?.includes('{name}')) {
    throw new Problem(`The tag "${configured}" has {name} in it, which only independent packages have.`, {
      advice: 'Write the name itself into "tag" in the config.',
    });
  }
  if (!repository?.head) return { style: configured ?? 'v{version}', releases: [] };
  const { head } = repository;
  const pastOf = (tags: readonly Tag[]): PreviousReleases => pastAmong(tags, query.tag, current, repository);
  const past = pastOf(await listTags(repository, head));
  const isCut = shallowEdge(repository).size > 0;
  if (!whole && !(isCut && past.releases.length === 0)) return past;
  if (!isCut && past.releases.length > 0) return past;
  const stable = past.releases.find(isStable);
  if (stable && (await hasWholeRange(repository, stable.commit, head))) return past;
  const { completeHistory, remoteTags } = await import('./fetch.ts');
  // An exact version needs only the tags' style, which the remote's list gives without a fetch.
  if (!whole) return pastOf(await remoteTags(query));
  const fetched = await completeHistory(query, repository, (tags) => pastOf(tags).releases);
  return fetched ? pastOf(await listTags(repository, head)) : past;
}

export function pastAmong(
  tags: readonly Tag[],
  tag: PastQuery['tag'],
  current: string | undefined,
  repository: Repository,
): PreviousReleases {
  const style = tag || detectStyle(tags, current, repository);
  return { style, releases: tagsOfStyle(tags, style) };
}
