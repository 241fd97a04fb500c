import { findJsonStrings, replaceJsonString } from '../../../../edits/json.ts';
import type { Replacement, TextFile } from '../../../../edits/text-file.ts';
import { catalogEntries } from '../catalog-file.ts';
import type { CatalogChange, Change } from './change.ts';

export type Entry = [path: string[], value: string];

/** package-lock.json and npm-shrinkwrap.json, in lockfileVersion 1, 2 and 3. */
export function npmLock(file: TextFile, changes: readonly Change[]): Replacement[] {
  const entries = changes.flatMap((change) => {
    const { place, member, version, ranges } = change;
    const olderForm: Entry[] =
      place === '.'
        ? versionEntry([], version)
        : ranges.map(({ key, to }) => [['dependencies', member.name ?? '', 'requires', key], to]);
    return [...entriesUnder('packages', change), ...olderForm];
  });
  return replaceEntries(file, entries);
}

export function bunLock(file: TextFile, changes: readonly Change[], catalogs: readonly CatalogChange[]): Replacement[] {
  const entries = changes.flatMap((change) => entriesUnder('workspaces', change));
  return replaceEntries(file, [...entries, ...catalogEntries(catalogs)]);
}

function entriesUnder(section: string, { place, version, ranges }: Change): Entry[] {
  const path = [section, place === '.' ? '' : place];
  return [...versionEntry(path, version), ...ranges.map(({ field, key, to }): Entry => [[...path, field, key], to])];
}

export function versionEntry(path: string[], version: string | undefined): Entry[] {
  return version === undefined ? [] : [[[...path, 'version'], version]];
}

export function replaceEntries(file: TextFile, entries: readonly Entry[]): Replacement[] {
  const values = new Map(entries.map(([path, value]) => [path.join('\0'), value]));
  return findJsonStrings(file, (path) => values.has(path.join('\0'))).map((found) =>
    replaceJsonString(found, values.get(found.path.join('\0')) ?? found.value),
  );
}
