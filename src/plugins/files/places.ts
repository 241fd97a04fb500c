import { readTextFile, type TextFile } from '../../edits/text-file.ts';
import { Problem, toProblem } from '../../system/problem.ts';
import { isPrerelease } from '../../versioning/version.ts';
import { insideProject, targetAt } from '../kit/package-place.ts';
import type { PlanContext, Project, Target } from '../kit/plugin.ts';
import { findByKey } from './by-key.ts';
import { findByPattern, type Matches } from './by-pattern.ts';
import type { FileEntry } from './options.ts';
import { expandPath } from './paths.ts';

type Versions = Pick<Target, 'version' | 'previousVersion'>;

export interface Place extends Matches {
  file: TextFile;
  /** Missing where the file is in no released package. */
  target: Versions | undefined;
}

export interface Places {
  places: Place[];
  problems: Problem[];
}

/** Where the entries have their versions now. */
export function findCurrentPlaces(entries: readonly FileEntry[], project: Project): Promise<Places> {
  return findPlaces(entries, project, (entry, path) => placeIn(path, entry, undefined));
}

/** The places that a release has to do with. */
export function findReleasePlaces(entries: readonly FileEntry[], context: PlanContext): Promise<Places> {
  return findPlaces(entries, context.project, async (entry, path) => {
    const target = entry.package === undefined ? targetAt(context, path) : packageTarget(context, entry.package);
    // Such entries are meant for packages that only some releases have.
    const isForSomeReleases = entry.package !== undefined || insideProject(context.project, entry.path) !== path;
    const isLeftOut = target ? entry.prereleases === false && isPrerelease(target.version) : isForSomeReleases;
    return isLeftOut ? [] : placeIn(path, entry, target);
  });
}

function packageTarget({ release }: PlanContext, name: string): Versions | undefined {
  for (const target of release.targets) {
    const member = target.packages?.find((each) => each.name === name);
    if (member) return { version: target.version, previousVersion: member.previousVersion };
    if (target.name === name || (target.name === undefined && !target.packages)) return target;
  }
  return undefined;
}

async function findPlaces(
  entries: readonly FileEntry[],
  project: Project,
  placesIn: (entry: FileEntry, path: string) => Promise<Place[]>,
): Promise<Places> {
  const places: Place[] = [];
  const problems: Problem[] = [];
  const note = (error: unknown): never[] => {
    problems.push(toProblem(error));
    return [];
  };
  for (const entry of entries) {
    for (const path of await expandPath(project, entry.path).catch(note)) {
      places.push(...(await placesIn(entry, path).catch(note)));
    }
  }
  return { places, problems };
}

async function placeIn(
  path: string,
  { key, format, pattern = '' }: FileEntry,
  target: Versions | undefined,
): Promise<Place[]> {
  const file = readTextFile(path);
  if (!file) throw new Problem(`${path} does not exist.`);
  if (key !== undefined) return [{ file, target, ours: await findByKey(file, key, format), others: [] }];
  const known = [target?.previousVersion ?? [], target?.version ?? []].flat();
  return [{ file, target, ...findByPattern(file, pattern, known) }];
}
