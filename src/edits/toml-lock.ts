import { mergeConflictIn } from './broken-file.ts';
import type { FoundString } from './json.ts';
import type { TextFile } from './text-file.ts';
import { parseToml } from './toml.ts';

/** A `[[package]]` table of Cargo.lock or uv.lock. */
export interface LockedPackage {
  name: string;
  /** Its string values, with paths from the table. */
  strings: FoundString[];
}

const LARGEST_PARSED_WHOLE = 2 ** 16;

/** At least the packages in whose tables `mention` occurs. Of a large file, no more is parsed. */
export function findLockedPackages(file: TextFile, mention: RegExp): LockedPackage[] {
  const conflict = mergeConflictIn(file);
  if (conflict) throw conflict;
  if (file.text.length <= LARGEST_PARSED_WHOLE) return packagesIn(file, 0, file.text.length);
  const starts = [...file.text.matchAll(/^[ \t]*\[\[[ \t]*package[ \t]*\]\]/gm)].map(({ index }) => index);
  return starts.flatMap((start, index) => {
    const end = starts[index + 1] ?? file.text.length;
    return file.text.slice(start, end).search(mention) < 0 ? [] : packagesIn(file, start, end);
  });
}

function packagesIn(file: TextFile, start: number, end: number): LockedPackage[] {
  const packages = new Map<unknown, LockedPackage>();
  for (const found of parseToml(file, start, end).strings) {
    const [table, index, ...path] = found.path;
    if (table !== 'package') continue;
    const locked = packages.get(index) ?? { name: '', strings: [] };
    packages.set(index, locked);
    locked.strings.push({ ...found, path });
    if (path.join('.') === 'name') locked.name = found.value;
  }
  return [...packages.values()];
}
