import * as v from 'valibot';
import type { Project } from '../plugins/kit/plugin.ts';
import type { LoadedEntry } from '../release/project/loaded-entry.ts';
import type { LoadedProject } from '../release/project/loaded-project.ts';
import { gatherFindings } from './findings.ts';

const MOST_PACKAGES_ASKED = 8;

/** A detected config, without uploads to a registry that the project's releases have never been on. */
export async function withoutFirstUploads(loaded: LoadedProject): Promise<LoadedProject> {
  if (loaded.config.file) return loaded;
  const names = await findNeverUploaded(loaded.project, loaded.config.entries);
  return withoutUploads(loaded, ({ name }) => names.includes(name));
}

/** The names of the entries whose registry has nothing of a project that has releases. */
export async function findNeverUploaded(project: Project, entries: readonly LoadedEntry[]): Promise<string[]> {
  const uploading = entries.filter((entry) => entry.plugin.publishedVersions && entry.raw.publish !== false);
  if (uploading.length === 0 || (await gatherFindings(project, entries)).history.length === 0) return [];
  // Where the registry cannot tell, the upload stays, and its checks say what is wrong.
  const answers = await Promise.all(uploading.map((entry) => isUnknownToRegistry(entry, project).catch(() => false)));
  return uploading.filter((_, index) => answers[index]).map(({ name }) => name);
}

export function withoutUploads(loaded: LoadedProject, isChosen: (entry: LoadedEntry) => boolean): LoadedProject {
  const entries = loaded.config.entries.map((entry) => {
    if (!entry.plugin.publishedVersions || !isChosen(entry)) return entry;
    const { type, ...options } = entry.raw;
    const quiet = { ...options, publish: false };
    return { ...entry, raw: { type, ...quiet }, options: v.parse(entry.plugin.options, quiet) };
  });
  return { ...loaded, config: { ...loaded.config, entries, listed: entries } };
}

async function isUnknownToRegistry({ plugin, options }: LoadedEntry, project: Project): Promise<boolean> {
  const members = (await plugin.packages?.(options, project))?.packages.filter(
    ({ isPrivate, version }) => version && !isPrivate,
  );
  const folders = members?.slice(0, MOST_PACKAGES_ASKED).map(({ directory }) => directory) ?? [undefined];
  let isUnknown = false;
  for (const folder of folders) {
    const versions = await plugin.publishedVersions?.(options, project, folder);
    if (versions?.length) return false;
    isUnknown ||= versions !== undefined;
  }
  return isUnknown;
}
