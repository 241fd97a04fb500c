import type { Replacement } from '../../../edits/text-file.ts';
import { compareVersions } from '../../../versioning/version.ts';
import { definitionEdits } from './definitions.ts';
import { firstHeading, type HeadingFacts, headingLike, settledHeading } from './new-heading.ts';
import type { Changelog, Section } from './outline.ts';
import { splitTitle, textOf } from './titles.ts';
import { bodyOf, isFilled, isOneLine, sectionAhead, textOnLine, withoutPlaceholders } from './written.ts';

export interface NewSection extends HeadingFacts {
  /** In the changelog's markup. */
  body: string;
  /** The heading of a filled "Unreleased" gives way to the version's, in place of staying above it. */
  renamesUnreleased?: boolean | undefined;
  /** The section that the version has is out of date. */
  replacesBody?: boolean | undefined;
}

const FIRST_SECTION_MARKER = /^(?:<!--|\.\.) towncrier release notes start.*\r?\n?/m;

/** What to change so that the changelog has the release's section once. */
export function insertSection(log: Changelog, added: NewSection): Replacement[] {
  const ahead = sectionAhead(log, added);
  const released = log.sections.filter((section) => !section.isPending && section !== ahead);
  const isOldestFirst = added.sharedAs === undefined && isAscending(released);
  const newestFirst = isOldestFirst ? released.toReversed() : released;
  const isBelow = ({ version = '' }: Section): boolean => compareVersions(version, added.version) < 0;
  const model = (added.sharedAs === undefined && newestFirst.find(isBelow)) || newestFirst[0];
  const heading = (): string => (model ? headingLike(log, model, added) : firstHeading(log, added));
  const gap = model && /^[ \t]*\S/.test(log.text.slice(model.bodyStart, model.end)) ? '\n' : '\n\n';

  const edits: Replacement[] = [];
  if (!ahead && model && isOneLine(log, model)) {
    const line = `${model.heading.marks.before}${oneLine(log, model, added)}`;
    edits.push(blockAt(log, isOldestFirst ? model.end : model.heading.start, line, blankLinesBetween(log, released)));
  } else if (!ahead) {
    const place = model ? (isOldestFirst ? model.end : model.heading.start) : placeOfFirst(log);
    edits.push(blockAt(log, place, heading() + gap + added.body, Math.max(1, blankLinesBetween(log, released))));
  } else if (ahead.version === undefined && !added.renamesUnreleased && !/\d/.test(ahead.heading.title)) {
    edits.push(blockAt(log, ahead.bodyStart, heading(), 1));
  } else {
    if (ahead.isPending) {
      const text = ahead.version === undefined ? heading() : settledHeading(log, ahead, model, added);
      edits.push({ start: ahead.heading.start, end: ahead.bodyStart, text: `${text}\n` });
    }
    if (added.replacesBody) edits.push(bodyEdit(log, ahead, gap, added.body));
    else if (!isFilled(log, ahead) && !bodyOf(log, ahead).includes(added.body)) {
      edits.push(bodyEdit(log, ahead, gap, `${added.body}\n\n${withoutPlaceholders(log, ahead)}`.trimEnd()));
    }
  }
  if (!ahead || ahead.isPending) edits.push(...definitionEdits(log, model, added));
  return edits;
}

/** Inserts a block, with so many blank lines to its neighbours. */
function blockAt({ text }: Changelog, place: number, block: string, blankLines: number): Replacement {
  const before = text.slice(Math.max(0, place - 4), place).replaceAll('\r', '');
  const present = place === 0 ? 2 : (/\n*$/.exec(before)?.[0].length ?? 0);
  const lead = '\n'.repeat(Math.max(0, Math.min(blankLines, 1) + 1 - present));
  const tail = /^(\r?\n|$)/.test(text.slice(place, place + 2)) ? '\n' : '\n'.repeat(blankLines + 1);
  return { start: place, end: place, text: `${lead}${block}${tail}` };
}

function bodyEdit({ text }: Changelog, { bodyStart, end, isPending }: Section, gap: string, body: string): Replacement {
  const lead = isPending || text[bodyStart - 1] === '\n' ? gap.slice(1) : gap;
  return { start: bodyStart, end, text: `${lead}${body}${end === text.length ? '\n' : '\n\n'}` };
}

function oneLine(log: Changelog, model: Section, added: NewSection): string {
  const title = model.heading.title.slice(0, -textOnLine(model).length);
  const marks = { ...model.heading.marks, before: '' };
  const start = headingLike(log, { ...model, parts: splitTitle(title), heading: { ...model.heading, marks } }, added);
  const entries = added.body.match(/(?<=^\s*[-*+] +)\S.*/gm) ?? [added.body.replace(/\s+/g, ' ')];
  return start + entries.join('; ');
}

/** Whether most versions are higher than the one above them, and the dates do not say otherwise. */
function isAscending(released: readonly Section[]): boolean {
  const steps = released
    .slice(1)
    .map((section, index) => compareVersions(section.version ?? '', released[index]?.version ?? ''));
  const years = [released[0], released.at(-1)].map(
    (one) => /\d{4}/.exec(textOf(one?.parts ?? [], 'date') ?? '')?.[0] ?? '',
  );
  return steps.filter((step) => step > 0).length * 2 > steps.length && (years[0] ?? '') <= (years[1] ?? '');
}

function blankLinesBetween({ text }: Changelog, [, second]: readonly Section[]): number {
  if (!second) return 1;
  const before = text.slice(Math.max(0, second.heading.start - 6), second.heading.start).replaceAll('\r', '');
  return Math.min(2, (/\n*$/.exec(before)?.[0].length ?? 2) - 1);
}

/** In a file with no release yet: after its title, its introduction and what is unreleased. */
function placeOfFirst({ text, sections, headings, linksStart }: Changelog): number {
  const marker = FIRST_SECTION_MARKER.exec(text);
  if (marker) return marker.index + marker[0].length;
  return sections.at(-1)?.end ?? Math.min(headings[1]?.start ?? linksStart, linksStart);
}
