import compare from 'semver/functions/compare.js';
import parse from 'semver/functions/parse.js';
import type { FoundVersion } from '../../../plugins/kit/plugin.ts';
import { Problem } from '../../../system/problem.ts';
import { listSome } from '../../../system/words.ts';
import { releaseBefore } from '../../../versioning/version-tags.ts';
import type { Choice, VersionInput } from './input.ts';
import { readPreviousReleases } from './previous-releases.ts';
import type { VersionRequest } from './request.ts';

/** Chooses the one version of a project. An exact version reads no commits, and loads nothing that would. */
export async function chooseForProject(input: VersionInput, wish: VersionRequest | undefined): Promise<Choice> {
  const inFiles = versionInFiles(input, wish);
  const { style, releases } = await readPreviousReleases(input, inFiles, input.needsHistory || !wish?.exact);
  const highest = releases[0];
  const current = inFiles ?? highest?.version.version;
  const start = await (input.tag === false && (input.needsHistory || !wish?.exact)
    ? (await import('./untagged.ts')).lastVersionChange(input)
    : undefined);
  const { version, why, explanation } = wish?.exact
    ? { version: wish.exact, why: undefined, explanation: [] }
    : await (await import('./decide.ts')).decideVersion(input, wish?.bump, { current, releases, start });
  if (version === undefined) return { targets: [], explanation };

  if (current !== undefined && compare(version, current) < 0) {
    input.warn(`${version} is lower than the current version, ${current}.`);
  } else if (highest && highest.version.compare(version) > 0) {
    input.warn(`${version} is lower than the tag ${highest.name}, which is in this branch's history.`);
  }
  const previous = releaseBefore(releases, version);
  const target = {
    directory: '.',
    version,
    // The files hold the new version already where a release is being filled in.
    previousVersion: current === version ? previous?.version.version : current,
    tag: input.tag === false ? undefined : style.replaceAll('{version}', version),
    previousTag: start ?? previous?.name,
    why,
  };
  return { targets: [target], explanation };
}

function versionInFiles({ files, warn }: VersionInput, wish: VersionRequest | undefined): string | undefined {
  const valid = files.filter(({ version }) => parse(version));
  const distinct = valid.filter((one, index) => valid.findIndex(({ version }) => version === one.version) === index);
  const invalid = files.filter(({ version }) => !parse(version));
  const fault =
    (distinct.length > 1 && `The files disagree on the current version: ${describe(distinct)}.`) ||
    (invalid.length > 0 && `The current version is not SemVer: ${describe(invalid)}.`);
  if (fault && !wish?.exact) {
    throw new Problem(fault, { advice: 'Give an exact version, which is then set in every file.' });
  }
  if (fault) warn(fault);
  // After a release that was cut short by hand, some files have the new version already.
  return (distinct.find(({ version }) => version !== wish?.exact) ?? distinct[0])?.version;
}

function describe(files: readonly FoundVersion[]): string {
  return listSome(files.map(({ file, version }) => `${file} has ${version}`));
}
