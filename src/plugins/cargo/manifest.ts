import { dirname, join, resolve } from 'node:path';
import type { FoundString } from '../../edits/json.ts';
import { readTextFile } from '../../edits/text-file.ts';
import { parseToml, type TomlDocument, tomlString, tomlValue } from '../../edits/toml.ts';
import { isRecord } from '../../system/json.ts';

export const CRATES_IO = 'crates-io';

export interface Dependency {
  /** The crate's own name, also where the manifest renames it. */
  name: string;
  /** Its key in the manifest. */
  key: string;
  isDevelopment: boolean;
  /** It is written in [workspace.dependencies]. */
  isInherited: boolean;
  /** The manifest in which it is written. */
  holder: TomlDocument;
  requirement: FoundString | undefined;
  /** The registry from which the published crate takes it. */
  registry: string;
  /** Where the checkout takes it from, by `path` or by the workspace's [patch]. */
  directory: string | undefined;
  origin: 'registry' | 'path' | 'patch' | 'git';
}

type Keys = FoundString['path'];

const TABLE = /^((dev|build)[-_])?dependencies$/;

export function readManifest(directory: string): TomlDocument | undefined {
  const file = readTextFile(join(directory, 'Cargo.toml'));
  return file && parseToml(file);
}

export function folderOf({ file }: TomlDocument): string {
  return dirname(file.path);
}

/** Where a key of [package] is written: there, or in [workspace.package]. */
export function packageKey(manifest: TomlDocument, root: TomlDocument, key: string): [TomlDocument, ...string[]] {
  return tomlValue(manifest, 'package', key, 'workspace') === true
    ? [root, 'workspace', 'package', key]
    : [manifest, 'package', key];
}

/** Of a package, for every platform, with those that it inherits from the workspace. */
export function dependenciesOf(manifest: TomlDocument, root: TomlDocument): Dependency[] {
  const parents: Keys[] = [[], ...keysAt(manifest, ['target']).map((platform) => ['target', platform])];
  const tables = parents.flatMap((parent) =>
    keysAt(manifest, parent).flatMap((key) => (TABLE.test(key) ? [[...parent, key]] : [])),
  );
  return tables.flatMap((table) =>
    keysAt(manifest, table).map((key) => {
      const isInherited = tomlValue(manifest, ...table, key, 'workspace') === true;
      const written = isInherited
        ? dependencyAt(root, root, ['workspace', 'dependencies'], key)
        : dependencyAt(manifest, root, table, key);
      return { ...written, isInherited, isDevelopment: String(table.at(-1)).startsWith('dev') };
    }),
  );
}

/** Those of [workspace.dependencies], whether or not a member uses them. */
export function workspaceDependencies(root: TomlDocument): Dependency[] {
  const table = ['workspace', 'dependencies'];
  return keysAt(root, table).map((key) => dependencyAt(root, root, table, key));
}

function dependencyAt(holder: TomlDocument, root: TomlDocument, table: Keys, key: string): Dependency {
  const text = (field: string): string | undefined => textOf(tomlValue(holder, ...table, key, field));
  const name = text('package') ?? key;
  const registry = text('registry') ?? CRATES_IO;
  const isPlain = typeof tomlValue(holder, ...table, key) === 'string';
  const requirement = tomlString(holder, ...table, key, ...(isPlain ? [] : ['version']));
  const common = { name, key, holder, registry, requirement, isDevelopment: false, isInherited: false };
  const path = text('path');
  if (path !== undefined) return { ...common, origin: 'path', directory: resolve(folderOf(holder), path) };
  if (text('git') !== undefined) return { ...common, origin: 'git', directory: undefined };
  const patched = textOf(tomlValue(root, 'patch', registry, name, 'path'));
  return patched === undefined
    ? { ...common, origin: 'registry', directory: undefined }
    : { ...common, origin: 'patch', directory: resolve(folderOf(root), patched) };
}

function textOf(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

function keysAt(manifest: TomlDocument, keys: Keys): string[] {
  const table = tomlValue(manifest, ...keys);
  return isRecord(table) ? Object.keys(table) : [];
}
