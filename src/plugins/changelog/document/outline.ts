import { groupOfTitle } from './groups.ts';
import { findHeadings, findVersionLines, type Heading, type Markup } from './headings.ts';
import {
  meansUnreleased,
  releasedVersion,
  splitTitle,
  type TitlePart,
  textOf,
  versionInDevelopment,
  wordsOf,
} from './titles.ts';

export interface Changelog {
  text: string;
  markup: Markup;
  headings: Heading[];
  /** Those for versions and for what is unreleased, in the file's order. */
  sections: Section[];
  /** Where the link definitions at the end begin, which belong to no section. */
  linksStart: number;
}

export interface Section {
  heading: Heading;
  parts: TitlePart[];
  /** Missing for "Unreleased" and the like. */
  version: string | undefined;
  /** It says of itself that it is not released yet. */
  isPending: boolean;
  /** The lines under its heading that give only a date or a comparison, with the blank lines before each. */
  byline: string;
  bodyStart: number;
  end: number;
}

const LINK_DEFINITION = /^(?:\[[^\]]+\]|\.\. _[^:]+):\s*\S/;
const NEXT_LINE = /(?:[ \t]*\r?\n)*(?![-*+] |#)(\S.{0,300})(?:\r?\n|$)/y;
const BYLINE_WORDS = /^(?:(?:date|of|on|released?|published|tagged)(?: |$))*$/;
const COMPARISON_WORDS = /^(?:(?:full|all|compare|changes|changelog|diff|commits|v)(?: |$))*$/;
const DOCUMENT_TITLE = /change ?log|history|release notes/i;

export function outline(text: string, markup: Markup): Changelog {
  const headings = findHeadings(text, markup);
  const linksStart = startOfFinalLinks(text);
  const marked = sectionsUnder(headings, text, markup);
  const sections = marked.length > 0 ? marked : sectionsUnder(findVersionLines(text), text, markup);
  const last = sections.at(-1);
  if (last?.end === text.length) last.end = Math.max(last.bodyStart, linksStart);
  return { text, markup, headings, sections, linksStart };
}

function sectionsUnder(headings: readonly Heading[], text: string, markup: Markup): Section[] {
  const sections: Section[] = [];
  let open: Section | undefined;
  for (const [index, heading] of headings.entries()) {
    const parts = splitTitle(heading.title);
    const level = open?.heading.level ?? Number.POSITIVE_INFINITY;
    // conventional-changelog gives a patch release and its groups the same level, 3.
    const isInside = open !== undefined && heading.level > (markup === 'markdown' ? Math.min(level, 2) : level);
    const version = releasedVersion(parts);
    // A sub-heading such as "Node 18.0 is needed" belongs to its section.
    const isRelease =
      version !== undefined &&
      (heading.level <= Math.max(level, markup === 'markdown' ? 2 : 0) ||
        /^(?:\W|<\w+>)*v?\d+\.\d+\.\d/.test(heading.title)) &&
      !(index === 0 && isDocumentTitle(heading, headings[1]));
    const isAtTop = sections.every(({ isPending }) => isPending) || /^\W*unreleased\b/i.test(heading.title);
    const begins = isRelease || (version === undefined && isAtTop && heading.level <= level && meansUnreleased(parts));
    if (open && (begins || (!isInside && !(heading.level === level && groupOfTitle(heading.title))))) {
      open.end = heading.start;
      open = undefined;
    }
    if (!begins) continue;
    const byline = isRelease ? bylineAt(text.slice(heading.end, headings[index + 1]?.start)) : '';
    const isMarked = textOf([...parts, ...splitTitle(byline)], 'pending') !== undefined;
    const isInDevelopment =
      version !== undefined && versionInDevelopment(version) !== undefined && !textOf(parts, 'date');
    const isPending = !isRelease || isMarked || isInDevelopment;
    open = { heading, parts, version, isPending, byline, bodyStart: heading.end + byline.length, end: text.length };
    sections.push(open);
  }
  return sections;
}

/** As in "Changelog for Widget 2.0" above the releases. */
function isDocumentTitle({ title, level }: Heading, next: Heading | undefined): boolean {
  return (
    DOCUMENT_TITLE.test(title) && next !== undefined && next.level > level && /\d\.\d|unreleased/i.test(next.title)
  );
}

function bylineAt(body: string): string {
  let end = 0;
  for (NEXT_LINE.lastIndex = 0; ; end = NEXT_LINE.lastIndex) {
    const parts = splitTitle(NEXT_LINE.exec(body)?.[1] ?? '');
    const isDate = (textOf(parts, 'date') ?? textOf(parts, 'pending')) && BYLINE_WORDS.test(wordsOf(parts));
    const isComparison = textOf(parts, 'url')?.includes('/compare/') && COMPARISON_WORDS.test(wordsOf(parts));
    if (!isDate && !isComparison) return body.slice(0, end);
  }
}

function startOfFinalLinks(text: string): number {
  let start = text.length;
  for (let end = text.length; end > 0; ) {
    const lineStart = text.lastIndexOf('\n', end - 1) + 1;
    const line = text.slice(lineStart, end);
    if (LINK_DEFINITION.test(line)) start = lineStart;
    else if (line.trim()) break;
    end = lineStart - 1;
  }
  return start;
}
