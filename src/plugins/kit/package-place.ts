import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import * as v from 'valibot';
import { isWithin, pathFrom } from '../../system/paths.ts';
import { Problem } from '../../system/problem.ts';
import { parseVersion } from '../../versioning/version.ts';
import type { Check, Contribution, FoundVersion, Need, PlanContext, Project, Target } from './plugin.ts';

export function directoryOption(manifest: string): v.GenericSchema<string | undefined, string> {
  return v.optional(v.pipe(v.string(), v.description(`The folder that holds ${manifest}.`)), '.');
}

export const workspacesOption = v.optional(
  v.pipe(
    v.picklist(['fixed', 'shared', 'independent']),
    v.description(
      'Release the packages of the workspace: all at one version, only the changed ones at one version, or each at its own.',
    ),
  ),
);

export const ignoreOption = v.optional(
  v.pipe(v.array(v.string()), v.description('Packages of the workspace to leave out, as names or folder globs.')),
);

export const allowFilesOption = v.optional(
  v.pipe(
    v.array(v.string()),
    v.description(
      'Globs of files that git does not track, and that may be published although they look like credentials.',
    ),
  ),
);

export function urlOption(description: string): v.GenericSchema<string | undefined> {
  return v.optional(
    v.pipe(v.string(), v.regex(/^https?:\/\/\S+$/, 'expected an http or https URL'), v.description(description)),
  );
}

/** The absolute path. One that leaves the project, through a symlink too, is refused. */
export function insideProject({ directory }: Project, path: string): string {
  const absolute = resolve(directory, path);
  const isInside = existsSync(absolute)
    ? isWithin(realpathSync(directory), realpathSync(absolute))
    : isWithin(directory, absolute);
  if (isInside) return absolute;
  throw new Problem(`${path} leads outside the project.`, { advice: `Name a path inside ${directory}.` });
}

/** Leaves out what is no version. */
export function foundVersion(project: Project, path: string, version: string | undefined): FoundVersion[] {
  return version !== undefined && parseVersion(version) ? [{ file: pathFrom(project.directory, path), version }] : [];
}

/** What gives a path its version: the project, or the independent package that holds it, if that is released. */
export function targetAt({ project, release }: PlanContext, path: string): Target | undefined {
  return release.targets
    .filter(({ name, directory }) => name === undefined || isWithin(resolve(project.directory, directory), path))
    .toSorted((one, other) => other.directory.length - one.directory.length)[0];
}

export type PackageRelease = Pick<Target, 'version' | 'previousVersion' | 'isFirstRelease' | 'keepsRanges'>;

/** Finds what the package in an absolute folder gets, in every mode of a workspace: nothing where it is not released. */
export function packageReleases({ project, release }: PlanContext): (directory: string) => PackageRelease | undefined {
  const whole = release.targets.find(({ name, packages }) => name === undefined && !packages);
  const byFolder = new Map<string, PackageRelease>();
  for (const target of release.targets) {
    const { version, keepsRanges } = target;
    for (const { directory, previousVersion, isFirstRelease } of target.packages ?? [target]) {
      byFolder.set(resolve(project.directory, directory), { version, previousVersion, isFirstRelease, keepsRanges });
    }
  }
  return (directory) => byFolder.get(directory) ?? whole;
}

/** Whether a range on a released sibling is rewritten. `holds` says that it takes the sibling's new version as it is. */
export function shouldMoveRange(
  { kind, holds }: { kind: Need['kind']; holds: boolean },
  dependant: PackageRelease | undefined,
  sibling: PackageRelease,
): boolean {
  return !holds || (dependant !== undefined && kind !== 'peer' && !sibling.keepsRanges);
}

export function notReleased(path: string): Contribution {
  const warning = `${path} is in none of the released packages, so it is left as it is`;
  const check: Check = { title: `${path} has a version to get`, run: async () => ({ warning }) };
  return { checks: [check], steps: [] };
}
