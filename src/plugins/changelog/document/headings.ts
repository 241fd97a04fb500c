import { groupBy } from '../../../versioning/package-kinds.ts';

export type Markup = 'markdown' | 'rst';

/** What stands around a title to make it a heading. */
export interface HeadingMarks {
  /** On its line, as in `## ` and ` ##`. */
  before: string;
  after: string;
  underline: string | undefined;
  hasOverline: boolean;
}

export interface Heading {
  title: string;
  marks: HeadingMarks;
  level: number;
  /** An anchor or a label on the lines above, which belongs to it. */
  anchor: string;
  /** With its anchor. */
  start: number;
  /** After its last line. */
  end: number;
}

export const COMMENTS = /<!--[\s\S]*?-->/g;

const FRONT_MATTER = /^---\r?\n[\w-]+:[\s\S]*?\n---(?=\r?\n)/;
const FENCES = /^ {0,3}(`{3,}(?=[^`\n]*$)|~{3,}).*$[\s\S]*?^ {0,3}\1[`~]*[ \t]*$/gm;
// AsciiDoc and RDoc write `==` for `##`.
const MARKDOWN =
  /^(?:(?<before> {0,3}(?:#{1,6}(?:[ \t]+|(?=v?\d+\.\d))|={1,6} +))(?<marked>.*)|(?<indent> {0,3})(?![-*+] |\[[^\]]*\]:)(?<title>[^\s#].*)\r?\n {0,3}(?<underline>={3,}|-{3,})[ \t]*$)\r?\n?/gm;
const RST =
  /^(?:(?<overline>[!-/:-@^_`~])\k<overline>{2,}[ \t]*\r?\n(?<indent> *))?(?![-*+] )(?<title>\S.*)\r?\n(?<underline>(?<mark>[!-/:-@^_`~])\k<mark>{2,})[ \t]*$\r?\n?/gm;
const VERSION_LINES =
  /^(?!\[[^\]]*\]:)(?<before>(?:[-*] )?)(?<title>[*_[]{0,3}(?:(?:\d{4}-\d\d-\d\d\W+)?(?:(?:changes in )?version |release )?v?\d+\.\d.*|unreleased\W*))$\r?\n?/gim;
// A paragraph's first line with a few words before a version, as in "Changes in 1.2.0" or "Widget 1.2.0 (2020-01-01)".
const WORDED_VERSION_LINES =
  /(?<=(?<![\s\S])|\n[ \t]*\r?\n)(?<before>(?:\* )?)(?<title>(?:\p{L}[\p{L}'’-]* ){1,5}v?\d+\.\d.*)$\r?\n?/gmu;
const LIST_FOLLOWS = /^\s*[-*+] /;
const ANCHOR = /(?<=^|\n)(?:<a (?:name|id)="[^"]*"><\/a>|\.\. _[^\n]+:|\([\w.-]+\)=)[ \t]*\r?\n\s*$/;

export function markupOf(path: string, text: string): Markup {
  if (/\.(md|mdx|markdown)$/i.test(path)) return 'markdown';
  if (/\.(rst|rest)$/i.test(path)) return 'rst';
  return !/^#{1,6} /m.test(text) && /^\.\. |\S\r?\n(~{4,}|\^{4,}|\+{4,})\r?$|[^`]``[^`\n]+``/m.test(text)
    ? 'rst'
    : 'markdown';
}

export function findHeadings(text: string, markup: Markup): Heading[] {
  if (markup === 'markdown')
    return [...withoutExamples(text).matchAll(MARKDOWN)].map((match) => headingOf(text, match));
  // In reStructuredText, the levels go by the order in which their lines first appear.
  const levels: string[] = [];
  return [...text.matchAll(RST)].map((match) => {
    const heading = headingOf(text, match);
    const look = `${heading.marks.underline?.[0]}${heading.marks.hasOverline}`;
    if (!levels.includes(look)) levels.push(look);
    return { ...heading, level: levels.indexOf(look) + 1 };
  });
}

/** For a changelog without headings: the plain lines that start with a version, or with the same words before one. */
export function findVersionLines(text: string): Heading[] {
  const shown = withoutExamples(text);
  const linesOf = (pattern: RegExp): Heading[] =>
    [...shown.matchAll(pattern)].map((match) => ({ ...headingOf(text, match), level: 2 }));
  const lines = linesOf(VERSION_LINES);
  const plain = lines.filter(({ marks }) => marks.before === lines[0]?.marks.before);

  // Sentences in the notes can begin alike too, but a heading is followed by entries.
  const leadOf = ({ marks, title }: Heading): string => `${marks.before}${title.replace(/v?\d.*/, '')}`;
  const hasEntries = ({ end }: Heading): boolean => LIST_FOLLOWS.test(shown.slice(end));
  const largestFirst = [...groupBy(linesOf(WORDED_VERSION_LINES), leadOf).values()];
  return largestFirst.find((group) => group.length > Math.max(plain.length, 1) && group.some(hasEntries)) ?? plain;
}

/** An underline follows the title's length where it followed `model`'s, and is never shorter than the title. */
export function writeHeading(
  title: string,
  { before, after, underline, hasOverline }: HeadingMarks,
  model: string,
): string {
  const line = `${before}${title}${after}`;
  if (underline === undefined) return line;
  const length =
    underline.length === model.length ? Math.max(title.length, 3) : Math.max(underline.length, line.length);
  const rule = underline.charAt(0).repeat(Math.max(length, line.length));
  return [...(hasOverline ? [rule] : []), line, rule].join('\n');
}

function withoutExamples(text: string): string {
  const blank = (hidden: string): string => hidden.replace(/[^\r\n]/g, ' ');
  return text.replace(FRONT_MATTER, blank).replace(FENCES, blank).replace(COMMENTS, blank);
}

function headingOf(text: string, { 0: whole, index, groups = {} }: RegExpExecArray): Heading {
  const { before = groups.indent ?? '', marked, underline, overline } = groups;
  const line = (marked ?? groups.title ?? '').trim();
  const after = (marked && / [#=]+$/.exec(line)?.[0]) || '';
  const anchor = ANCHOR.exec(text.slice(Math.max(0, index - 200), index))?.[0] ?? '';
  return {
    title: line.slice(0, line.length - after.length).trim(),
    marks: { before, after, underline, hasOverline: overline !== undefined },
    level: underline === undefined ? before.trim().length : underline.startsWith('=') ? 1 : 2,
    anchor,
    start: index - anchor.length,
    end: index + whole.length,
  };
}
