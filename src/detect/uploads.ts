import type { Project, ReleaseHistory } from '../plugins/kit/plugin.ts';
import type { LoadedEntry } from '../release/project/loaded-entry.ts';
import type { LoadedProject } from '../release/project/loaded-project.ts';
import { type DetectedEntry, withEntries } from './config.ts';
import { gatherFindings } from './findings.ts';
import { readRecentReleases } from './history/recent-releases.ts';

const MOST_PACKAGES_ASKED = 8;

export const NEVER_UPLOADED = {
  '//publish': 'the project has releases, and the registry has none of them',
  publish: false,
};

/** A detected config, without uploads to a registry that the project's releases have never been on. */
export async function withoutFirstUploads(loaded: LoadedProject): Promise<LoadedProject> {
  const { project, config } = loaded;
  const types = config.file ? [] : await findNeverUploaded(project, config.entries);
  if (types.length === 0) return loaded;
  return withEntries(
    loaded,
    config.entries.map(({ type, raw }) => ({ ...raw, type, ...(types.includes(type) && NEVER_UPLOADED) })),
  );
}

/** The types of the entries whose registry has nothing of a project that has releases. */
export async function findNeverUploaded(project: Project, entries: readonly LoadedEntry[]): Promise<string[]> {
  const uploading = entries.filter((entry) => entry.plugin.publishedVersions && entry.raw.publish !== false);
  const history =
    uploading.length > 0 ? (await gatherFindings(project, entries, await readRecentReleases(project))).history : [];
  if (history.length === 0) return [];
  // Where the registry cannot tell, the upload stays, and its checks say what is wrong.
  const answers = await Promise.all(
    uploading.map((entry) => isUnknownToRegistry(entry, project, history).catch(() => false)),
  );
  return uploading.filter((_, index) => answers[index]).map(({ type }) => type);
}

/** Says which uploads detection has left out, and why. */
export function describeLeftOutUploads(entries: readonly DetectedEntry[]): string[] {
  return entries.flatMap(({ type, publish, '//publish': reason }) => {
    if (typeof reason !== 'string') return [];
    return `"${type}" uploads ${Array.isArray(publish) ? `only ${publish.join(', ')}` : 'nothing'} (${reason})`;
  });
}

async function isUnknownToRegistry(
  { plugin, options }: LoadedEntry,
  project: Project,
  history: ReleaseHistory,
): Promise<boolean> {
  if (await plugin.isMeantForRegistry?.(options, project, history)) return false;
  const members = (await plugin.packages?.(options, project))?.packages.filter(
    ({ isPrivate, version }) => version && !isPrivate,
  );
  // Those that were released last are the likeliest to be there.
  const released = history.flatMap(({ tags }) => tags.map((tag) => tag.package));
  const likeliest = members?.toSorted(
    (one, other) => Number(released.includes(other.name)) - Number(released.includes(one.name)),
  );
  const folders = likeliest?.slice(0, MOST_PACKAGES_ASKED).map(({ directory }) => directory) ?? [undefined];
  let isUnknown = false;
  for (const folder of folders) {
    const versions = await plugin.publishedVersions?.(options, project, folder);
    if (versions?.length) return false;
    isUnknown ||= versions !== undefined;
  }
  return isUnknown;
}
