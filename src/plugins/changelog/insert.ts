import type { Replacement } from '../../edits/text-file.ts';
import { headings, outline, type Section, startOfFinalLinks, VERSION, writtenIn } from './outline.ts';

export interface NewSection {
  version: string;
  date: string;
  notes: string;
  /** The address of the comparison with the release before. */
  comparison: string | undefined;
}

const LISTED_VERSION = new RegExp(`^(?:[-*] )?\\[?v?${VERSION.source}`, 'm');

/** The notes that the changelog already holds for a version: its own section, else a filled "Unreleased". */
export function writtenNotes(text: string, version: string | undefined): string | undefined {
  const sections = outline(text);
  const section = sections.find((one) => one.version === version) ?? sections.find((one) => one.version === undefined);
  return section && writtenIn(text, section);
}

/** What to insert so that the changelog has the release's section once. Nothing is removed or changed. */
export function insertSection(text: string, added: NewSection): Replacement[] {
  const sections = outline(text);
  const own = sections.find(({ version }) => version === added.version);
  if (own) return writtenIn(text, own) ? [] : [paragraphAt(text, own.bodyStart, added.notes)];
  const unreleased = sections.find(({ version }) => version === undefined);
  const newest = sections.find(({ version }) => version !== undefined);
  const heading = headingLike(newest ?? unreleased, added);
  const section =
    unreleased && writtenIn(text, unreleased)
      ? paragraphAt(text, unreleased.bodyStart, heading)
      : paragraphAt(text, newest?.start ?? unreleased?.end ?? placeOfFirst(text), `${heading}\n\n${added.notes}`);
  return [section, ...linkDefinition(text, heading, added)];
}

/** Follows the newest heading in its level, brackets, `v` and way of giving the date. */
function headingLike(model: Section | undefined, { version, date, comparison }: NewSection): string {
  const title = model?.title ?? '';
  const name = /^\[?v\d/.test(title) ? `v${version}` : version;
  const hasInlineLink = /^\[[^\]]*\]\(/.test(title);
  const bracketed = hasInlineLink ? comparison && `[${name}](${comparison})` : title.startsWith('[') && `[${name}]`;
  const marks = model?.level === 1 ? '#' : '##';
  return `${marks} ${bracketed || name} ${/\(\d{4}-\d\d-\d\d\)/.test(title) ? `(${date})` : `- ${date}`}`;
}

/** Where the headings are links that the file's end defines, the new one gets its definition too. */
function linkDefinition(text: string, heading: string, { comparison }: NewSection): Replacement[] {
  const label = /^#+ (\[[^\]]+\]) /.exec(heading)?.[1];
  const start = startOfFinalLinks(text);
  const definitions = text.slice(start);
  const newest = definitions.search(/^\[v?\d[^\]]*\]:/m);
  if (!label || !comparison || newest < 0 || definitions.includes(`${label}:`)) return [];
  return [{ start: start + newest, end: start + newest, text: `${label}: ${comparison}${lineEndOf(text)}` }];
}

/** In a file with no version headings: after its title and introduction. */
function placeOfFirst(text: string): number {
  const places = [text.search(LISTED_VERSION), headings(text).slice(1)[0]?.start ?? -1, startOfFinalLinks(text)];
  return Math.min(...places.filter((place) => place >= 0));
}

/** Inserts a block with a blank line on each side. */
function paragraphAt(text: string, place: number, block: string): Replacement {
  const before = text.slice(Math.max(0, place - 4), place).replaceAll('\r', '');
  const lead = place === 0 || before.endsWith('\n\n') ? '' : before.endsWith('\n') ? '\n' : '\n\n';
  const tail = /^(\r?\n|$)/.test(text.slice(place, place + 2)) ? '\n' : '\n\n';
  return { start: place, end: place, text: `${lead}${block}${tail}`.replace(/\r?\n/g, lineEndOf(text)) };
}

function lineEndOf(text: string): string {
  return /\r?\n/.exec(text)?.[0] ?? '\n';
}
