import { dirname, join, resolve } from 'node:path';
import type { FoundString } from '../../edits/json.ts';
import { readTextFile } from '../../edits/text-file.ts';
import { parseToml, type TomlDocument, tomlString, tomlValue } from '../../edits/toml.ts';
import { isRecord } from '../../system/json.ts';

/** A dependency on a crate in a folder. */
export interface PathDependency {
  directory: string;
  isDevelopment: boolean;
  requirement: FoundString | undefined;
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

/** Of a package, for every platform, with those that it inherits from the workspace. */
export function pathDependencies(manifest: TomlDocument, root: TomlDocument): PathDependency[] {
  const parents: Keys[] = [[], ...keysAt(manifest, ['target']).map((platform) => ['target', platform])];
  const tables = parents.flatMap((parent) =>
    keysAt(manifest, parent).flatMap((key) => (TABLE.test(key) ? [[...parent, key]] : [])),
  );
  return tables.flatMap((table) =>
    keysAt(manifest, table).flatMap((name) => {
      const isInherited = tomlValue(manifest, ...table, name, 'workspace') === true;
      const found = isInherited
        ? dependencyAt(root, ['workspace', 'dependencies', name])
        : dependencyAt(manifest, [...table, name]);
      return found ? { ...found, isDevelopment: String(table.at(-1)).startsWith('dev') } : [];
    }),
  );
}

/** Every requirement that this very file puts on a crate in a folder. */
export function writtenRequirements(manifest: TomlDocument): { directory: string; requirement: FoundString }[] {
  return manifest.strings.flatMap(({ path }) => {
    const isDependency =
      path.at(-1) === 'path' && TABLE.test(String(path.at(-3))) && !path.slice(0, 2).includes('metadata');
    const found = isDependency ? dependencyAt(manifest, path.slice(0, -1)) : undefined;
    return found?.requirement ? { directory: found.directory, requirement: found.requirement } : [];
  });
}

function dependencyAt(manifest: TomlDocument, keys: Keys): Omit<PathDependency, 'isDevelopment'> | undefined {
  const path = tomlValue(manifest, ...keys, 'path');
  if (typeof path !== 'string') return undefined;
  return { directory: resolve(folderOf(manifest), path), requirement: tomlString(manifest, ...keys, 'version') };
}

function keysAt(manifest: TomlDocument, keys: Keys): string[] {
  const table = tomlValue(manifest, ...keys);
  return isRecord(table) ? Object.keys(table) : [];
}
