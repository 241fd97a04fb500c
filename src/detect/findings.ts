import { posix } from 'node:path';
import type { Findings, FoundVersion, Project } from '../plugins/kit/plugin.ts';
import type { LoadedEntry } from '../release/project/loaded-entry.ts';
import { packageTagStyles } from '../versioning/tag-styles.ts';
import { detectStyle } from '../versioning/version-tags.ts';
import { ownReleases, releasedApart } from './history/own-releases.ts';
import type { RecentReleases } from './history/recent-releases.ts';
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
  const learnedApart = findVersionLines(
    project.directory,
    { ...releasedApart(recent, workspace), manifests },
    otherEdits,
  );
  return {
    history,
    workspace,
    tagStyles: mode === 'independent' ? packageTagStyles(packages, recent.tags) : style,
    manifests,
    versionLines: [...learned, ...learnedApart, ...findSiblingLines(project.directory, learned, workspace)],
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
