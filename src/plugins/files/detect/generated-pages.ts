import { posix } from 'node:path';
import { pathFrom } from '../../../system/paths.ts';
import { groupBy } from '../../../versioning/package-kinds.ts';
import { readProjectFile } from '../../kit/detection-files.ts';
import type { Project } from '../../kit/plugin.ts';
import { expandPath } from '../paths.ts';
import { type DetectedEntry, spotsOf } from './entry.ts';

const FEWEST_PAGES = 20;

/** Many files with one line in common, such as generated docs, become a glob where all of their kind have that line. */
export async function withPageGlobs(project: Project, entries: readonly DetectedEntry[]): Promise<DetectedEntry[]> {
  const globOf = ({ path }: DetectedEntry): string => `${path.split('/')[0]}/**/*${posix.extname(path)}`;
  const joined: DetectedEntry[] = [];
  for (const group of groupBy(entries, (entry) =>
    JSON.stringify({ ...entry, path: globOf(entry), '//': '' }),
  ).values()) {
    const [first] = group;
    const isJoined = first && group.length >= FEWEST_PAGES && (await allHaveLine(project, globOf(first), first));
    joined.push(...(isJoined ? [{ ...first, path: globOf(first) }] : group));
  }
  return joined;
}

async function allHaveLine(project: Project, glob: string, entry: DetectedEntry): Promise<boolean> {
  const versions = new Set<string | undefined>();
  for (const path of await expandPath(project, glob).catch(() => [])) {
    const file = readProjectFile(project.directory, pathFrom(project.directory, path));
    const spots = file ? await spotsOf(file, entry) : [];
    if (spots.length === 0) return false;
    for (const { value } of spots) versions.add(value);
  }
  return versions.size === 1;
}
