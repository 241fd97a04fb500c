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
    const isMany = glob && group.length >= FEWEST_FOR_A_GLOB;
    const matches = isMany ? await expandPath(project, glob.path).catch(() => []) : [];
    const isExact = matches.every((match) => group.some(({ path }) => path === pathFrom(project.directory, match)));
    joined.push(...(isMany && isExact && matches.length === group.length ? [glob] : group));
  }
  return joined;
}
