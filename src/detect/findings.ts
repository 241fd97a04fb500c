import { posix } from 'node:path';
import type { Repository } from '../git/repository.ts';
import type { Findings, FoundVersion, PastTag, Project, ProjectScript, ReleaseHistory } from '../plugins/kit/plugin.ts';
import type { LoadedEntry } from '../release/project/loaded-entry.ts';
import { packageTagStyles, plainTagOwners, sortWorkspaceTags } from '../versioning/tag-styles.ts';
import { detectStyle, listTags, type Tag } from '../versioning/version-tags.ts';
import { readHistory } from './history/read-history.ts';
import { seriesOf } from './history/release-tags.ts';
import { findSiblingLines } from './sibling-lines.ts';
import { findVersionLines } from './version-lines.ts';

interface Past {
  tags: Tag[];
  history: ReleaseHistory;
}

const PASTS = new WeakMap<Repository, Promise<Past>>();

/** The tags in HEAD's history, and the last releases. They are read once in a run. */
export function readPast({ repository }: Project): Promise<Past> {
  if (!repository?.head) return Promise.resolve({ tags: [], history: [] });
  const past =
    PASTS.get(repository) ??
    listTags(repository, repository.head).then(async (tags) => ({
      tags,
      history: await readHistory(repository, tags),
    }));
  PASTS.set(repository, past);
  return past;
}

/** What the history says of a project with these entries. `configuredStyle` is a tag template from its config. */
export async function gatherFindings(
  project: Project,
  entries: readonly LoadedEntry[],
  configuredStyle?: string,
): Promise<Findings> {
  const sources = entries.filter(({ plugin }) => plugin.detect);
  const [past, versions, sets, scripts] = await Promise.all([
    readPast(project),
    Promise.all(sources.map((entry) => currentVersionsOf(entry, project))).then((found) => found.flat()),
    Promise.all(sources.map(({ plugin, options }) => plugin.packages?.(options, project).catch(() => undefined))),
    findScripts(project, entries),
  ]);
  const packages = sets.flatMap((set) => set?.packages ?? []);
  const mode = sets.find((set) => set?.mode === 'independent')?.mode ?? sets.find(Boolean)?.mode;
  const workspace = mode && { mode, packages };
  const current = versions[0]?.version ?? packages.find(({ isPrivate, version }) => version && !isPrivate)?.version;
  const style = configuredStyle ?? (project.repository ? detectStyle(past.tags, current, project.repository) : '');
  const history = ownReleases(past, style, workspace);
  const manifests = [
    ...versions.map(({ file }) => file),
    ...packages.flatMap(({ directory, versionFile }) => [versionFile, manifestIn(directory, versionFile)]),
  ];
  const otherEdits = sources.flatMap(({ plugin }) => plugin.alsoEdits ?? []);
  const learned = findVersionLines(project.directory, { history, workspace, manifests }, otherEdits);
  return {
    history,
    workspace,
    tagStyles: mode === 'independent' ? packageTagStyles(packages, past.tags) : style,
    manifests,
    versionLines: [...learned, ...findSiblingLines(project.directory, learned, workspace)],
    scripts,
  };
}

export async function findScripts(project: Project, entries: readonly LoadedEntry[]): Promise<ProjectScript[]> {
  const { history } = await readPast(project);
  const found = await Promise.all(
    entries.map(({ plugin, options }) => plugin.scripts?.(options, project, history).catch(() => []) ?? []),
  );
  return found.flat();
}

/** What is wrong with a manifest is for the checks to say. */
export async function currentVersionsOf({ plugin, options }: LoadedEntry, project: Project): Promise<FoundVersion[]> {
  return (await plugin.currentVersions?.(options, project).catch(() => undefined)) ?? [];
}

/** A package that inherits its version still has a manifest of its own, under the same name. */
function manifestIn(directory: string, versionFile: string): string {
  return posix.join(directory, posix.basename(versionFile));
}

function ownReleases({ tags, history }: Past, style: string, workspace: Findings['workspace']): ReleaseHistory {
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
