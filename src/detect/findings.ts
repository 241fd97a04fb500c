import { posix } from 'node:path';
import type { Findings, FoundVersion, PastTag, Project, ReleaseHistory } from '../plugins/kit/plugin.ts';
import type { LoadedEntry } from '../release/project/loaded-entry.ts';
import { packageTagStyles, plainTagOwners, sortWorkspaceTags } from '../versioning/tag-styles.ts';
import { detectStyle, type Tag } from '../versioning/version-tags.ts';
import type { RecentReleases } from './history/recent-releases.ts';
import { seriesOf } from './history/release-tags.ts';
import { findSiblingLines } from './sibling-lines.ts';
import { findVersionLines } from './version-lines.ts';

/** What the history says of a project with these entries. `configuredStyle` is a tag template from its config. */
export async function gatherFindings(
  project: Project,
  entries: readonly LoadedEntry[],
  recent: RecentReleases,
  configuredStyle?: string,
): Promise<Omit<Findings, 'scripts'>> {
  const sources = entries.filter(({ plugin }) => plugin.detect);
  const sets = await Promise.all(
    sources.map(({ plugin, options }) => plugin.packages?.(options, project).catch(() => undefined)),
  );
  const lone = sources.filter((_, index) => !sets[index]);
  const versions = (await Promise.all(lone.map((entry) => currentVersionsOf(entry, project)))).flat();
  const packages = sets.flatMap((set) => set?.packages ?? []);
  const mode = sets.find((set) => set?.mode === 'independent')?.mode ?? sets.find(Boolean)?.mode;
  const workspace = mode && { mode, packages };
  const current = versions[0]?.version ?? packages.find(({ isPrivate, version }) => version && !isPrivate)?.version;
  const style = configuredStyle ?? (project.repository ? detectStyle(recent.tags, current, project.repository) : '');
  const history = ownReleases(recent, style, workspace);
  const manifests = [
    ...versions.map(({ file }) => file),
    ...packages.flatMap(({ directory, versionFile }) => [versionFile, manifestIn(directory, versionFile)]),
  ];
  const otherEdits = sources.flatMap(({ plugin }) => plugin.alsoEdits ?? []);
  const learned = findVersionLines(project.directory, { history, workspace, manifests }, otherEdits);
  return {
    history,
    workspace,
    tagStyles: mode === 'independent' ? packageTagStyles(packages, recent.tags) : style,
    manifests,
    versionLines: [...learned, ...findSiblingLines(project.directory, learned, workspace)],
  };
}

/** What is wrong with a manifest is for the checks to say. */
export async function currentVersionsOf({ plugin, options }: LoadedEntry, project: Project): Promise<FoundVersion[]> {
  return (await plugin.currentVersions?.(options, project).catch(() => undefined)) ?? [];
}

/** A package that inherits its version still has a manifest of its own, under the same name. */
function manifestIn(directory: string, versionFile: string): string {
  return posix.join(directory, posix.basename(versionFile));
}

function ownReleases(
  { tags, history }: RecentReleases,
  style: string,
  workspace: Findings['workspace'],
): ReleaseHistory {
  const owners = workspace?.mode === 'independent' ? packagesByTag(tags, workspace) : undefined;
  const own = (tag: PastTag): PastTag[] => {
    if (!owners) return seriesOf(tag) === seriesOf({ style }) ? [tag] : [];
    return owners.has(tag.name) ? [{ ...tag, package: owners.get(tag.name) }] : [];
  };
  return history
    .map((release) => ({ ...release, tags: release.tags.flatMap(own) }))
    .filter((release) => release.tags.length > 0);
}

function packagesByTag(tags: readonly Tag[], { packages }: NonNullable<Findings['workspace']>): Map<string, string> {
  const sorted = sortWorkspaceTags(packages, tags);
  const plain = plainTagOwners(sorted)
    .slice(0, 1)
    .map((owner) => [owner, sorted.plain] as const);
  return new Map([...plain, ...sorted.named].flatMap(([{ name }, own]) => own.map((tag) => [tag.name, name] as const)));
}
