import { join } from 'node:path';
import { parseJson } from '../../../edits/json.ts';
import { type Replacement, readTextFile, type TextFile } from '../../../edits/text-file.ts';
import { isRecord } from '../../../system/json.ts';
import type { Client } from './clients.ts';
import type { CatalogChange } from './locks/change.ts';

/** The range that a catalog has for a dependency. */
export type Catalogs = (catalog: string, key: string) => string | undefined;

const CATALOG_FILES: Partial<Record<Client['id'], string>> = {
  pnpm: 'pnpm-workspace.yaml',
  yarn: '.yarnrc.yml',
  bun: 'package.json',
};

export const NO_CATALOGS: Catalogs = () => undefined;

export function catalogPath(root: string, { id }: Client): string | undefined {
  const name = CATALOG_FILES[id];
  return name && join(root, name);
}

/** The catalog that a dependency's spec names, if it names one. */
export function catalogIn(spec: string): string | undefined {
  return spec.startsWith('catalog:') ? spec.slice('catalog:'.length).trim() || 'default' : undefined;
}

export async function readCatalogs(path: string | undefined): Promise<Catalogs> {
  const file = path && readTextFile(path);
  return file ? (await catalogParser(file.path))(file) : NO_CATALOGS;
}

export async function catalogParser(path: string): Promise<(file: TextFile) => Catalogs> {
  const parse = path.endsWith('.json') ? parseJson : (await import('../../../edits/yaml.ts')).parseYaml;
  return (file) => {
    const settings = parse(file);
    return (catalog, key) =>
      entryPaths(catalog, key)
        .map((keys) => keys.reduce((record, step) => (isRecord(record) ? record[step] : undefined), settings))
        .find((range) => typeof range === 'string');
  };
}

/** For a file in JSON: Bun's package.json, and its lock file. */
export function catalogEntries(changes: readonly CatalogChange[]): [path: string[], range: string][] {
  return changes.flatMap(({ catalog, key, from, to }) =>
    from === to ? [] : entryPaths(catalog, key).map((path): [string[], string] => [path, to]),
  );
}

export async function yamlCatalogReplacements(
  file: TextFile,
  changes: readonly CatalogChange[],
): Promise<Replacement[]> {
  const ranges = new Map(catalogEntries(changes).map(([path, range]) => [path.join('\0'), range]));
  const { findYamlStrings } = await import('../../../edits/yaml.ts');
  return findYamlStrings(file, (path) => ranges.has(path.join('\0'))).map(({ path, value, start, end }) => ({
    start,
    end,
    text: ranges.get(path.join('\0')) ?? value,
  }));
}

function entryPaths(catalog: string, key: string): string[][] {
  const paths = [...(catalog === 'default' ? [['catalog', key]] : []), ['catalogs', catalog, key]];
  // Bun may keep them under "workspaces".
  return [...paths, ...paths.map((path) => ['workspaces', ...path])];
}
