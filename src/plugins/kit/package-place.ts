import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import validVersion from 'semver/functions/valid.js';
import * as v from 'valibot';
import { isWithin, pathFrom } from '../../system/paths.ts';
import { Problem } from '../../system/problem.ts';
import type { Check, Contribution, FoundVersion, PlanContext, Project, Target } from './plugin.ts';

export function directoryOption(manifest: string): v.GenericSchema<string | undefined, string> {
  return v.optional(v.pipe(v.string(), v.description(`The folder that holds ${manifest}.`)), '.');
}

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

/** Leaves out what is no SemVer version. */
export function foundVersion(project: Project, path: string, version: string | undefined): FoundVersion[] {
  return version !== undefined && validVersion(version) ? [{ file: pathFrom(project.directory, path), version }] : [];
}

/** What gives a path its version: the project, or the independent package that holds it, if that is released. */
export function targetAt({ project, release }: PlanContext, path: string): Target | undefined {
  return release.targets
    .filter(({ name, directory }) => name === undefined || isWithin(resolve(project.directory, directory), path))
    .toSorted((one, other) => other.directory.length - one.directory.length)[0];
}

export function notReleased(path: string): Contribution {
  const warning = `${path} is in none of the released packages, so it is left as it is`;
  const check: Check = { title: `${path} has a version to get`, run: async () => ({ warning }) };
  return { checks: [check], steps: [] };
}
