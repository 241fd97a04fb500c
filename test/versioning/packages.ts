import { satisfies } from 'semver';
import type { Change } from '../../src/notes/change.ts';
import { changesOf } from '../../src/notes/changes.ts';
import type { Package, VersionScheme } from '../../src/versioning/package.ts';
import type { IndependentPackage, Versioned } from '../../src/versioning/plan/input.ts';
import { toSemver } from '../../src/versioning/version.ts';
import { type Tag, versionTags } from '../../src/versioning/version-tags.ts';

export const SEMVER: VersionScheme = {
  spell: (version) => toSemver(version) ?? version,
  satisfies: (version, range) => satisfies(version, range),
};

/** Names, oldest first. */
export function tags(names: string): Tag[] {
  return names.split(' ').flatMap((name, time) => (name ? { name, commit: name, time } : []));
}

export function commits(...subjects: string[]): Change[] {
  const all = subjects.map((subject, index) => ({ hash: `${index}`, parents: [], subject, body: '', files: [] }));
  return changesOf(all);
}

/** From `name@version`, or `folder:name@version`. */
export function packageOf(text: string, fields: Partial<Package> = {}): Package {
  const [, folder, name = '', version] = /^(?:(.*):)?(.+)@(.+)$/.exec(text) ?? [];
  const directory = folder ?? `packages/${name.replace(/.*\//, '')}`;
  return { name, directory, version, versionFile: `${directory}/manifest`, isPrivate: false, needs: [], ...fields };
}

export function versioned(current: string | undefined, tagNames: string, ...subjects: string[]): Versioned {
  const changes = commits(...subjects);
  const releases = versionTags(tags(tagNames));
  return {
    current,
    releases,
    changes,
    changesSinceStable: changes,
    style: releases[0]?.style ?? 'v{version}',
    schemes: [],
  };
}

/** A package whose version is released. */
export function independent(
  text: string,
  fields: Partial<IndependentPackage> = {},
  ...subjects: string[]
): IndependentPackage {
  const one = packageOf(text);
  const own = versioned(one.version, fields.isNew ? '' : `${one.name}@${one.version}`, ...subjects);
  const style = `${one.name}@{version}`;
  return {
    ...one,
    ...own,
    style,
    scheme: SEMVER,
    schemes: [SEMVER],
    nested: undefined,
    versionKey: one.name,
    ...fields,
  };
}
