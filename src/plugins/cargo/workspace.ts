import { join, resolve } from 'node:path';
import { globSync, isDynamicPattern } from 'tinyglobby';
import type { FoundString } from '../../edits/json.ts';
import { type TomlDocument, tomlList, tomlString, tomlValue } from '../../edits/toml.ts';
import { suggestNearest } from '../../system/nearest.ts';
import { foldersUpFrom, isWithin } from '../../system/paths.ts';
import { Problem } from '../../system/problem.ts';
import { type Dependency, dependenciesOf, folderOf, packageKey, readManifest } from './manifest.ts';
import { meetsRequirement } from './scheme.ts';

export interface Crate {
  name: string;
  directory: string;
  manifest: TomlDocument;
  /** In its own manifest, or the workspace's. Without one, it is neither bumped nor published. */
  version: { manifest: TomlDocument; found: FoundString } | undefined;
  /** The registries that it may go to; missing where it may go to any. */
  registries: string[] | undefined;
  dependencies: Dependency[];
}

export interface Workspace {
  root: TomlDocument;
  members: Crate[];
  /** The members with a version that the entry's `directory` and `crates` take in. */
  chosen: Crate[];
}

/** Reads manifests as cargo does, without running it. Where `published` is given, no other crate is publishable. */
export function readWorkspace(
  directory: string,
  names: readonly string[] | undefined,
  published?: readonly string[],
): Workspace {
  const own = readManifest(directory);
  if (!own)
    throw new Problem(`${join(directory, 'Cargo.toml')} does not exist.`, {
      advice: 'Set `directory` to the folder that holds it.',
    });
  const root = findRoot(own);
  const members = readMembers(root, own).map((crate) =>
    published?.includes(crate.name) === false ? { ...crate, registries: [] } : crate,
  );
  const inReach = members.filter((crate) => root === own || isWithin(directory, crate.directory));
  const known = inReach.map(({ name }) => name);
  const unknown = [...(names ?? []), ...(published ?? [])].find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new Problem(`There is no crate named ${unknown} in ${directory}.`, {
      advice: suggestNearest(unknown, known),
    });
  return { root, members, chosen: inReach.filter(({ name, version }) => version && (names?.includes(name) ?? true)) };
}

export function isPublishable({ version, registries }: Crate): boolean {
  return version !== undefined && registries?.length !== 0;
}

/** The member that a dependency resolves to. A [patch] applies only where it meets the requirement, now or as it was. */
export function siblingOf(
  { members }: Workspace,
  { directory, origin, requirement }: Dependency,
  previousVersion?: string,
): Crate | undefined {
  const sibling = directory === undefined ? undefined : members.find((member) => member.directory === directory);
  if (origin !== 'patch') return sibling;
  const versions = [sibling?.version?.found.value, previousVersion];
  return versions.some((one) => one && meetsRequirement(one, requirement?.value ?? '*')) ? sibling : undefined;
}

function findRoot(own: TomlDocument): TomlDocument {
  const named = tomlString(own, 'package', 'workspace')?.value;
  const directory = folderOf(own);
  for (const folder of named === undefined ? foldersUpFrom(directory) : [resolve(directory, named)]) {
    const manifest = folder === directory ? own : readManifest(folder);
    if (manifest?.data.workspace && !isExcluded(manifest, directory)) return manifest;
  }
  return own;
}

function isExcluded(root: TomlDocument, directory: string): boolean {
  const isUnder = (list: string): boolean =>
    tomlList(root, 'workspace', list).some((path) => isWithin(resolve(folderOf(root), path), directory));
  return isUnder('exclude') && !isUnder('members');
}

function readMembers(root: TomlDocument, own: TomlDocument): Crate[] {
  const top = folderOf(root);
  const listed = tomlList(root, 'workspace', 'members').flatMap((member) =>
    isDynamicPattern(member)
      ? globSync(`${member.replace(/\/$/, '')}/Cargo.toml`, { cwd: top })
          .sort()
          .map((path) => resolve(top, path, '..'))
      : resolve(top, member),
  );
  const folders = new Set([top, folderOf(own), ...listed.filter((folder) => !isExcluded(root, folder))]);
  const members: Crate[] = [];
  for (const folder of folders) {
    const manifest = folder === top ? root : readManifest(folder);
    if (!manifest)
      throw new Problem(`${root.file.path} has the member ${folder}, which has no Cargo.toml.`, {
        advice: 'Fix its path.',
      });
    const name = tomlString(manifest, 'package', 'name')?.value;
    if (name === undefined) continue;
    const crate = readCrate(name, manifest, root);
    members.push(crate);
    // A path dependency inside a workspace is a member without being listed.
    for (const { directory = top, origin } of root.data.workspace ? crate.dependencies : []) {
      if (origin === 'path' && isWithin(top, directory) && !isExcluded(root, directory)) folders.add(directory);
    }
  }
  return members;
}

function readCrate(name: string, manifest: TomlDocument, root: TomlDocument): Crate {
  const holderOf = (key: string): [TomlDocument, ...string[]] => packageKey(manifest, root, key);
  const [holder] = holderOf('version');
  const found = tomlString(...holderOf('version'));
  if (!found && tomlValue(manifest, 'package', 'version') !== undefined) {
    throw new Problem(`${manifest.file.path} has a version that is neither a text nor set in [workspace.package].`, {
      advice: 'Write `version = "…"` there, or in [workspace.package] of the root Cargo.toml.',
    });
  }
  const publish = tomlValue(...holderOf('publish'));
  return {
    name,
    directory: folderOf(manifest),
    manifest,
    version: found && { manifest: holder, found },
    registries: publish === undefined || publish === true ? undefined : tomlList(...holderOf('publish')),
    dependencies: dependenciesOf(manifest, root),
  };
}
