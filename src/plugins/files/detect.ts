import { compareVersions, isPrerelease, isSameVersion } from '../../versioning/version.ts';
import { readProjectFile, readReleasedFile } from '../kit/detection-files.ts';
import type { Detection, Findings, Project } from '../kit/plugin.ts';
import { type DetectedEntry, spotsOf } from './detect/entry.ts';
import { withPageGlobs } from './detect/generated-pages.ts';
import { withGlobs } from './detect/globs.ts';
import { learnedEntries } from './detect/learned-entries.ts';
import { findUsualPlaces } from './detect/usual-places.ts';

export const filesDetection: Detection = {
  async learn(project, findings) {
    const learned = await learnedEntries(project.directory, findings);
    const usual: DetectedEntry[] = [];
    for (const group of findUsualPlaces(project.directory)) {
      if (await isInStep(project, findings, group)) usual.push(...group);
    }
    const files = await withoutRepeats(project.directory, [...learned, ...usual]);
    return files.length > 0
      ? { files: await withGlobs(project, await withPageGlobs(project, files), findings) }
      : undefined;
  },
};

/** A usual place counts unless the last release left it at another version. */
async function isInStep(project: Project, { history }: Findings, [entry]: DetectedEntry[]): Promise<boolean> {
  const [last] = history;
  if (!last || !entry) return true;
  // A workspace's own files have no version where each package has its own.
  if (last.tags.some((tag) => tag.package !== undefined)) return false;
  const released = await readReleasedFile(project, last, entry.path);
  const then = released && (await spotsOf(released, entry))[0]?.value;
  if (then === undefined) return true;
  const fits = (version: string): boolean =>
    isSameVersion(then, version) || (isPrerelease(then) && compareVersions(then.replace(/-.*/, ''), version) >= 0);
  return last.tags.some(({ version }) => fits(version));
}

/** Leaves out an entry that finds nothing which those before it do not. */
async function withoutRepeats(directory: string, entries: readonly DetectedEntry[]): Promise<DetectedEntry[]> {
  const taken = new Set<string>();
  const kept: DetectedEntry[] = [];
  for (const entry of entries) {
    const file = readProjectFile(directory, entry.path);
    const places = (file ? await spotsOf(file, entry) : []).map(({ start }) => `${entry.path}:${start}`);
    if (places.some((place) => !taken.has(place))) kept.push(entry);
    for (const place of places) taken.add(place);
  }
  return kept;
}
