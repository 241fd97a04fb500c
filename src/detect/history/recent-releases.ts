import type { Repository } from '../../git/repository.ts';
import type { Project, ReleaseHistory } from '../../plugins/kit/plugin.ts';
import { lastListedTags, type Tag } from '../../versioning/version-tags.ts';
import { type Limits, readHistory } from './read-history.ts';

export interface RecentReleases {
  /** Those in HEAD's history. */
  tags: Tag[];
  history: ReleaseHistory;
}

const FOR_DETECTION: Limits = { releases: 40, alwaysSearched: 2, searchedIfEmpty: 6, mergesRead: 6 };
/** Every release with a config pays for its warnings, so they read less. */
export const FOR_WARNINGS: Limits = { releases: 10, alwaysSearched: 0, searchedIfEmpty: 2, mergesRead: 0 };

const ALREADY_READ = new WeakMap<Repository, Promise<RecentReleases>>();

/** The last releases. They are read once in a run, where detection comes before the warnings. */
export function readRecentReleases({ repository }: Project, limits = FOR_DETECTION): Promise<RecentReleases> {
  if (!repository?.head) return Promise.resolve({ tags: [], history: [] });
  const read = async (): Promise<RecentReleases> => {
    const tags = await lastListedTags(repository);
    return { tags, history: await readHistory(repository, tags, limits) };
  };
  const recent = ALREADY_READ.get(repository) ?? read();
  ALREADY_READ.set(repository, recent);
  return recent;
}
