import { posix } from 'node:path';
import type { Repository } from '../../../git/repository.ts';
import { shallowEdge } from '../../../git/shallow.ts';
import type { IndependentPackage } from '../../../plugins/kit/plugin.ts';
import { Problem } from '../../../system/problem.ts';
import { listTags, type Tag, tagsByPackage, type VersionTag } from '../../../versioning/version-tags.ts';
import { completeHistory } from './fetch.ts';
import type { PastQuery } from './previous-releases.ts';

export interface PackagePast extends IndependentPackage {
  /** Highest version first. */
  releases: VersionTag[];
  /** The folders of the packages inside its own. */
  nested: string[] | undefined;
}

export interface WorkspacePast {
  repository: Repository;
  head: string;
  style: string;
  packages: PackagePast[];
}

/** Each package's earlier releases, with the history since them at hand. */
export async function readWorkspacePast(
  query: PastQuery,
  packages: readonly IndependentPackage[],
): Promise<WorkspacePast> {
  const { repository } = query.project;
  if (!repository?.head) {
    throw new Problem('Independent packages are released by their commits, and there are none here.', {
      advice: 'Commit the workspace to a git repository first.',
    });
  }
  const style = query.tag || '{name}@{version}';
  if (!style.includes('{name}')) {
    throw new Problem(`The tag "${style}" would not tell independent packages apart.`, {
      advice: 'Put {name} into "tag" in the config, or leave "tag" out.',
    });
  }
  const names = packages.map(({ name }) => name);
  const sort = (tags: readonly Tag[]) => tagsByPackage(tags, style, names);
  const releasesAmong = (tags: readonly Tag[]): Tag[] => [...sort(tags).values()].flat();
  let tags = await listTags(repository, repository.head);
  const isInDoubt = shallowEdge(repository).size > 0 || releasesAmong(tags).length === 0;
  if (isInDoubt && (await completeHistory(query, repository, releasesAmong))) {
    tags = await listTags(repository, repository.head);
  }
  const [releases, nested] = [sort(tags), nestedFolders(packages)];
  return {
    repository,
    head: repository.head,
    style,
    packages: packages.map((one) => ({
      ...one,
      releases: releases.get(one.name) ?? [],
      nested: nested.get(one.directory),
    })),
  };
}

function nestedFolders(packages: readonly IndependentPackage[]): Map<string, string[]> {
  const folders = new Set(packages.map(({ directory }) => directory));
  const nested = new Map<string, string[]>();
  for (const folder of folders) {
    let above = posix.dirname(folder);
    while (!folders.has(above) && above !== posix.dirname(above)) above = posix.dirname(above);
    if (above === folder || !folders.has(above)) continue;
    const inside = nested.get(above) ?? [];
    inside.push(folder);
    nested.set(above, inside);
  }
  return nested;
}
