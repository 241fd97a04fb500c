import { join } from 'node:path';
import { problemAt } from '../../edits/broken-file.ts';
import type { FileEdit } from '../../edits/file-edit.ts';
import type { FoundString } from '../../edits/json.ts';
import { editText, type Replacement, readTextFile, type TextFile } from '../../edits/text-file.ts';
import type { TomlDocument } from '../../edits/toml.ts';
import { findLockedPackages } from '../../edits/toml-lock.ts';
import { Problem } from '../../system/problem.ts';
import { shouldMoveRange } from '../kit/package-place.ts';
import { type Dependency, folderOf, workspaceDependencies } from './manifest.ts';
import type { CrateRelease, CrateReleases } from './releases.ts';
import { meetsRequirement, raiseRequirement } from './scheme.ts';
import { siblingOf } from './workspace.ts';

type ManifestEdit = Replacement & { manifest: TomlDocument };

export function cargoEdits(releases: CrateReleases): FileEdit[] {
  const { root, members, chosen } = releases.workspace;
  if (chosen.length === 0) {
    throw new Problem(`${root.file.path} has no crate with a version.`, {
      advice: 'Add `version` to [package], with the current version.',
    });
  }
  const bumped = [...releases.byFolder.values()];
  if (bumped.length === 0) return [];
  const replacements: ManifestEdit[] = [
    ...bumped.flatMap(({ crate: { version: old }, version }) =>
      old ? { ...old.found, manifest: old.manifest, text: version } : [],
    ),
    ...members.flatMap(({ dependencies, directory }) =>
      dependencies.flatMap((dependency) => raise(releases, dependency, releases.byFolder.get(directory))),
    ),
    // One that no member uses yet is kept ready for use.
    ...workspaceDependencies(root)
      .filter(
        ({ key }) =>
          !members.some(({ dependencies }) => dependencies.some((one) => one.isInherited && one.key === key)),
      )
      .flatMap((dependency) => raise(releases, dependency, bumped[0])),
  ];
  const manifests = [...new Set([root, ...members.map(({ manifest }) => manifest)])].map((manifest) =>
    editText(
      manifest.file,
      replacements.filter((one) => one.manifest === manifest),
    ),
  );
  const lock = readTextFile(join(folderOf(root), 'Cargo.lock'));
  return lock ? [...manifests, editText(lock, lockReplacements(lock, bumped))] : manifests;
}

function raise(
  { workspace, byFolder, metEarlier }: CrateReleases,
  dependency: Dependency,
  dependant: CrateRelease | undefined,
): ManifestEdit[] {
  const { holder: manifest, requirement, directory = '', isDevelopment } = dependency;
  const sibling = byFolder.get(directory);
  if (!sibling || !requirement || !siblingOf(workspace, dependency, sibling.previousVersion)) return [];
  const isSamePlace = (other: Dependency): boolean =>
    other.holder === manifest && other.requirement?.start === requirement.start;
  if (metEarlier.some((need) => isSamePlace(need.dependency))) return [];
  const holds = meetsRequirement(sibling.version, requirement.value);
  // A crate's tests may name the crate itself, and the registry then has only its earlier release.
  const mayRise = dependant !== sibling ? dependant : undefined;
  if (!shouldMoveRange({ kind: isDevelopment ? 'development' : 'runtime', holds }, mayRise, sibling)) return [];
  const text = raiseRequirement(requirement.value, sibling.version);
  if (text !== undefined) return [{ ...requirement, manifest, text }];
  if (holds) return [];
  throw problemAt(
    manifest.file,
    requirement.start,
    `the requirement "${requirement.value}" does not allow ${sibling.version}`,
    'Widen it, or make it one version, which is then raised with each release.',
  );
}

function lockReplacements(lock: TextFile, bumped: readonly CrateRelease[]): Replacement[] {
  const versions = new Map(bumped.map(({ crate, version }) => [crate.name, version]));
  const mention = new RegExp(
    `["'](${[...versions.keys()].map((name) => name.replace(/[^\w-]/g, '.')).join('|')})["' ]`,
  );
  const packages = findLockedPackages(lock, mention);
  const ours = packages.flatMap(({ name, strings }) => {
    const valueAt = (key: string): FoundString | undefined => strings.find(({ path }) => path[0] === key);
    const [found, version] = [valueAt('version'), versions.get(name)];
    return found && version !== undefined && !valueAt('source') ? { name, found, version } : [];
  });
  // Where two crates share a name, those who need one give its version too.
  const renamed = new Map(ours.map(({ name, found, version }) => [`${name} ${found.value}`, `${name} ${version}`]));
  const needs = packages.flatMap(({ strings }) => strings.filter(({ path }) => path[0] === 'dependencies'));
  return [
    ...ours.map(({ found, version }) => ({ ...found, text: version })),
    ...needs.flatMap((need) => {
      const text = renamed.get(need.value);
      return text === undefined ? [] : { ...need, text };
    }),
  ];
}
