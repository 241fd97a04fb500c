import type { Findings, Package, PastTag, ReleaseHistory } from '../../plugins/kit/plugin.ts';
import { plainTagOwners, sortWorkspaceTags } from '../../versioning/tag-styles.ts';
import type { Tag } from '../../versioning/version-tags.ts';
import type { RecentReleases } from './recent-releases.ts';
import { seriesOf } from './release-tags.ts';

/** The releases in the project's own tag style, or, for independent packages, each with its package. */
export function ownReleases(
  { tags, history }: RecentReleases,
  style: string,
  workspace: Findings['workspace'],
): ReleaseHistory {
  if (workspace?.mode === 'independent') return releasesOfPackages(history, packagesByTag(tags, workspace));
  return withTags(history, (tag) => (seriesOf(tag) === seriesOf({ style }) ? [tag] : []));
}

/** The releases of those packages of a fixed or shared workspace that have versions and tags of their own. */
export function releasedApart(
  { tags, history }: RecentReleases,
  workspace: Findings['workspace'],
): Pick<Findings, 'history' | 'workspace'> {
  if (!workspace || workspace.mode === 'independent') return { history: [], workspace };
  const { named, onPlainTags } = sortWorkspaceTags(workspace.packages, tags);
  // With no plain tags, the whole workspace's tags have a package's name.
  const apart = onPlainTags.length > 0 ? [...named].filter(([one]) => !onPlainTags.includes(one)) : [];
  return { history: releasesOfPackages(history, namesByTag(apart)), workspace: { ...workspace, mode: 'independent' } };
}

function releasesOfPackages(history: ReleaseHistory, owners: ReadonlyMap<string, string>): ReleaseHistory {
  return withTags(history, (tag) => (owners.has(tag.name) ? [{ ...tag, package: owners.get(tag.name) }] : []));
}

function withTags(history: ReleaseHistory, keep: (tag: PastTag) => PastTag[]): ReleaseHistory {
  return history
    .map((release) => ({ ...release, tags: release.tags.flatMap(keep) }))
    .filter((release) => release.tags.length > 0);
}

function packagesByTag(tags: readonly Tag[], { packages }: NonNullable<Findings['workspace']>): Map<string, string> {
  const sorted = sortWorkspaceTags(packages, tags);
  const plain = plainTagOwners(sorted)
    .slice(0, 1)
    .map((owner) => [owner, sorted.plain] as const);
  return namesByTag([...plain, ...sorted.named]);
}

function namesByTag(owned: readonly (readonly [Package, readonly Tag[]])[]): Map<string, string> {
  return new Map(owned.flatMap(([{ name }, own]) => own.map((tag) => [tag.name, name] as const)));
}
