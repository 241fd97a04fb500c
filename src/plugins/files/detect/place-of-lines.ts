import type { TextFile } from '../../../edits/text-file.ts';
import { lineMatcher, PLACEHOLDER } from '../../kit/detection-templates.ts';
import type { VersionLines } from '../../kit/plugin.ts';
import { keyAt } from '../by-key.ts';
import { type Place, spotsOf } from './entry.ts';

interface Line {
  text: string;
  start: number;
}

const MOST_LINES_ABOVE = 3;
const WHOLE_LINE = 80;
const TEXT_BEFORE = /(?<![A-Za-z\d])[A-Za-z\d<].{0,44}$|.{0,20}$/;
const TEXT_AFTER = /^.{0,15}\S(?=[\s<]|$)|^.{0,16}/;
// A pattern can hold no other placeholder, and would stop matching when another version or a year changes.
const OTHER_PLACEHOLDER = /\{(?!(?:version|major|minor|patch)\})[A-Za-z][\w-]*\}/;
const OTHER_VERSION = /(?<![-.\d])\d+(?:\.\d+)+|\b20\d\d\b/;

/**
 * The keys or patterns that find these lines, and no other than those that are `alike`. A line that none tells from the
 * rest is left out.
 */
export async function placesOfLines(
  file: TextFile,
  { template, numbers }: VersionLines,
  alike: readonly number[],
): Promise<Place[]> {
  const lines = [...file.text.matchAll(/([^\r\n]*)[^\n]*\n?/g)].map(({ 1: text = '', index }) => ({
    text,
    start: index,
  }));
  const wanted = numbers.flatMap((number) => lines[number - 1] ?? []);
  const allowed = [...wanted, ...alike.flatMap((number) => lines[number - 1] ?? [])];
  const isIn = ({ start, text }: Line, offset: number): boolean => start <= offset && offset <= start + text.length;
  const places: Place[] = [];
  const found = new Set<Line>();
  for (const line of wanted) {
    if (found.has(line)) continue;
    for (const place of [...(await keyOf(file, line, template)), ...patternsOf(lines, line, template)]) {
      const spots = await spotsOf(file, place);
      const matched = spots.map(({ start }) => allowed.find((each) => isIn(each, start)));
      const isOneVersion = spots.every(({ value }) => value === spots[0]?.value);
      if (!matched.includes(line) || matched.includes(undefined) || !isOneVersion) continue;
      for (const each of matched) found.add(each ?? line);
      places.push(place);
      break;
    }
  }
  return places;
}

async function keyOf(file: TextFile, { start, text }: Line, template: string): Promise<Place[]> {
  if (template.match(PLACEHOLDER)?.join() !== '{version}' || !lineMatcher(template).test(text)) return [];
  const key = await keyAt(file, start + template.indexOf('{version}')).catch(() => undefined);
  return key === undefined ? [] : [{ key }];
}

/** From the shortest to the most exact. */
function patternsOf(lines: readonly Line[], line: Line, template: string): Place[] {
  const pieces = template.split(PLACEHOLDER);
  const [before = '', after = ''] = [pieces[0], pieces.at(-1)];
  const middle = template.slice(before.length, template.length - after.length);
  const cut = (text: string): string[] => text.split(OTHER_PLACEHOLDER).flatMap((piece) => piece.split(OTHER_VERSION));
  const [near = '', next = ''] = [cut(before).at(-1), cut(after)[0]];
  const isLong = template.trim().length > WHOLE_LINE;
  const short = isLong
    ? `${near.match(TEXT_BEFORE)?.[0]}${middle}${next.match(TEXT_AFTER)?.[0]}`
    : near + middle + next;
  const own = `${before}${middle}${next}`.trimEnd();
  const index = lines.indexOf(line);
  const withAbove = Array.from({ length: Math.min(index, MOST_LINES_ABOVE) }, (_, more) =>
    [...lines.slice(index - more - 1, index).map(({ text }) => text), own].join(' ').replace(/\s+/g, ' ').trim(),
  );
  // With no word of its own, as in `{version}` alone, the pattern would match any version that is added to the file.
  const hasWord = /[a-z]{2}/i.test(short.replace(PLACEHOLDER, '')) || lines.length < 4;
  const patterns = [...(hasWord ? [short.trim(), `\n${own}`, `\n${template.trimEnd()}\n`] : []), ...withAbove];
  return [...patterns, `\n${template.trimEnd()}\n`]
    .filter((pattern) => !OTHER_PLACEHOLDER.test(pattern))
    .map((pattern) => ({ pattern }));
}
