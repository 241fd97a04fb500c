import { hasWholeRange, shallowEdge } from '../../history/shallow.ts';
import { detectStyle, isStable, listTags, type Tag, tagsOfStyle, type VersionTag } from '../../history/version-tags.ts';
import type { Repository } from '../../system/git/repository.ts';
import { Problem } from '../../system/problem.ts';
import type { Choosing } from './choice.ts';

export type PastQuery = Pick<Choosing, 'project' | 'tag' | 'fetch' | 'note' | 'warn'>;

/** A project's earlier releases. */
export interface Past {
  style: string;
  /** Highest version first. */
  releases: VersionTag[];
}

/** Finds the earlier releases. Where `whole` is set, the commits since the last stable one are at hand afterwards. */
export async function readPast(query: PastQuery, current: string | undefined, whole: boolean): Promise<Past> {
  const { repository } = query.project;
  const configured = query.tag || undefined;
  if (configured?.includes('{name}')) {
    throw new Problem(`The tag "${configured}" has {name} in it, which only independent packages have.`, {
      advice: 'Write the name itself into "tag" in the config.',
    });
  }
  if (!repository?.head) return { style: configured ?? 'v{version}', releases: [] };
  const { head } = repository;
  const pastOf = (tags: readonly Tag[]): Past => pastAmong(tags, query.tag, current, repository);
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
): Past {
  const style = tag || detectStyle(tags, current, repository);
  return { style, releases: tagsOfStyle(tags, style) };
}
