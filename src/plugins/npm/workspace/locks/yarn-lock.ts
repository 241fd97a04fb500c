import type { Replacement, TextFile } from '../../../../edits/text-file.ts';
import { type CatalogChange, type Change, movesRanges, type RangeChange } from './change.ts';
import { type Line, outline } from './outline.ts';

const NEEDS_NO_QUOTES = /^(?![-?:,\][{}#&*!|>'"%@` \t\r\n]).([ \t]*(?![,\][{}:# \t\r\n]).)*$/;
const OWN_PLACE = /@workspace:(.+)$/;

/**
 * The yarn.lock of Yarn 2 and later lists each workspace's ranges, and heads a workspace's entry with all the ranges
 * that lead to it. An immutable install wants the very bytes that Yarn would write. Yarn 1 lists no workspace.
 */
export function yarnLock(
  file: TextFile,
  changes: readonly Change[],
  catalogs: readonly CatalogChange[],
): Replacement[] {
  const byPlace = new Map(changes.map(({ place, ranges }) => [place, ranges]));
  if (!movesRanges(changes, catalogs) || !/^__metadata:/m.test(file.text)) return [];
  const lines = outline(file);
  const placeOf = new Map(
    lines.flatMap(({ path: [entry, key], value }) =>
      key === 'resolution' ? [[entry, OWN_PLACE.exec(value.text)?.[1]] as const] : [],
    ),
  );
  const replacements: Replacement[] = [];
  const inUse = new Set<string>();
  const moves = new Map<string, [from: string, to: string][]>();
  const move = (place: string, from: string, to: string): void => {
    if (!moves.get(place)?.push([from, to])) moves.set(place, [[from, to]]);
  };
  for (const { key, from, to, place } of catalogs) {
    inUse.add(descriptor(key, to));
    if (from !== to) move(place, descriptor(key, from), descriptor(key, to));
  }
  for (const { path, value } of lines) {
    const [entry, section, key] = path;
    if (path.length !== 3 || (section !== 'dependencies' && section !== 'peerDependencies')) continue;
    const change = findChange(byPlace.get(placeOf.get(entry) ?? ''), path, value.text);
    const range = change ? value.text.slice(0, -change.from.length) + change.to : value.text;
    if (change) replacements.push({ ...value, text: quoted(range) });
    if (section === 'peerDependencies') continue;
    inUse.add(descriptor(key, range));
    if (change) move(change.place, descriptor(key, value.text), descriptor(key, range));
  }
  const headings = lines.filter(({ path }) => path.length === 1);
  return [
    ...replacements,
    ...headings.flatMap((line) => newHeading(line, moves.get(placeOf.get(line.path[0]) ?? ''), inUse)),
  ];
}

function findChange(
  ranges: RangeChange[] | undefined,
  [, section, name]: string[],
  range: string,
): RangeChange | undefined {
  return ranges?.find(
    ({ field, key, from }) =>
      key === name &&
      (field === 'peerDependencies') === (section === 'peerDependencies') &&
      range.replace(/^npm:/, '') === from,
  );
}

function newHeading({ key }: Line, moves: [string, string][] | undefined, inUse: ReadonlySet<string>): Replacement[] {
  if (!moves) return [];
  const descriptors = new Set(key.text.split(', '));
  const wasOrIs = new Map(moves);
  for (const written of [...descriptors]) {
    const [name, range = ''] = written.split(/(?<=.)@(.*)/);
    const from = descriptor(name, range);
    if (!wasOrIs.has(from)) continue;
    if (!inUse.has(from)) descriptors.delete(written);
    // Yarn 3 writes a plain range without "npm:".
    for (const [was, to] of moves) if (was === from) descriptors.add(from === written ? to : to.replace('@npm:', '@'));
  }
  return [{ ...key, text: quoted([...descriptors].sort().join(', ')) }];
}

function descriptor(name: string | undefined, range: string): string {
  return `${name}@${/^[a-z]+:/.test(range) ? '' : 'npm:'}${range}`;
}

function quoted(text: string): string {
  return NEEDS_NO_QUOTES.test(text) ? text : JSON.stringify(text);
}
