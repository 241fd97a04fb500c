import { pathFrom } from '../../../system/paths.ts';
import { groupBy } from '../../../versioning/package-kinds.ts';
import type { Findings, Project } from '../../kit/plugin.ts';
import { expandPath } from '../paths.ts';
import type { DetectedEntry } from './entry.ts';

const FEWEST_FOR_A_GLOB = 4;

/** Joins entries that differ in one folder name, where the glob matches their files and no other. */
export async function withGlobs(
  project: Project,
  entries: readonly DetectedEntry[],
  { workspace }: Findings,
): Promise<DetectedEntry[]> {
  // Among independent packages, a file takes the version of the package that it is in.
  const isInOwnPackage = ({ path, package: owner }: DetectedEntry): boolean =>
    workspace?.mode === 'independent' &&
    workspace.packages.some(({ name, directory }) => name === owner && path.startsWith(`${directory}/`));
  const generalized = (entry: DetectedEntry): DetectedEntry => {
    const path = entry.path.replace(/[^/]+(?=\/[^/]+$)/, '*');
    return isInOwnPackage(entry) ? { ...entry, path, package: undefined, baseline: false } : { ...entry, path };
  };
  const joined: DetectedEntry[] = [];
  for (const group of groupBy(entries, (entry) => JSON.stringify({ ...generalized(entry), '//': '' })).values()) {
    const [glob] = group.map(generalized);
    const path = glob && group.length >= FEWEST_FOR_A_GLOB ? await exactGlob(project, glob.path, group) : undefined;
    joined.push(...(glob && path ? [{ ...glob, path }] : group));
  }
  return joined;
}

/** The glob with `*` where that fits, and else with the folders' names. */
async function exactGlob(project: Project, glob: string, group: readonly DetectedEntry[]): Promise<string | undefined> {
  const paths = group.map(({ path }) => path).sort();
  const names = paths.map((path) => path.split('/').at(-2));
  for (const candidate of [glob, glob.replace('*', () => `{${names.join(',')}}`)]) {
    const matches = await expandPath(project, candidate).catch(() => []);
    const found = matches.map((match) => pathFrom(project.directory, match));
    if (found.sort().join() === paths.join()) return candidate;
  }
  return undefined;
}
