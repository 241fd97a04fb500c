export interface Section {
  /** Its heading without the marks around it. */
  title: string;
  level: number;
  /** Missing for "Unreleased". */
  version: string | undefined;
  start: number;
  /** After its heading's line. */
  bodyStart: number;
  end: number;
}

type Heading = Omit<Section, 'end' | 'version'>;

export const VERSION = /(?<![\d.])\d+\.\d+(?:\.\d+(?:-[0-9A-Za-z.-]*[0-9A-Za-z])?(?:\+[0-9A-Za-z.-]+)?)?/;
const VERSION_TITLE = new RegExp(
  `^\\W*(?:\\d{4}-\\d\\d-\\d\\d\\W+)?(?:(?:version|release) |\\S+[@ ])??v?(${VERSION.source})`,
  'i',
);
const UNRELEASED_TITLE = /^\W*unreleased\b/i;
const COMMENTS = /<!--[\s\S]*?-->/g;
const FENCES = /^ {0,3}(`{3,}(?=[^`\n]*$)|~{3,}).*$[\s\S]*?^ {0,3}\1[`~]*[ \t]*$/gm;
const HEADINGS = /^ {0,3}(?:(#{1,6})[ \t]+(.*)|([^\s#*+-].*)\r?\n {0,3}(={3,}|-{3,})[ \t]*$)\r?\n?/gm;
const LINK_DEFINITION = /^\[[^\]]+\]:\s*\S/;
// conventional-changelog puts an anchor on the line above a heading.
const ANCHOR = /<a (?:name|id)="[^"]*"><\/a>\s*$/;

/** A changelog's sections for versions and for "Unreleased", in their order. */
export function outline(text: string): Section[] {
  const sections: Section[] = [];
  let open: Section | undefined;
  for (const heading of headings(text)) {
    // A sub-heading such as "Node 18.0 is needed" belongs to its section.
    const isInside = open !== undefined && heading.level > Math.max(open.level, 2);
    const version = VERSION_TITLE.exec(heading.title)?.[1];
    const isRelease = version !== undefined && (!isInside || /^\W*v?\d+\.\d+\.\d/.test(heading.title));
    const begins = isRelease || UNRELEASED_TITLE.test(heading.title);
    if (open && (begins || heading.level <= Math.min(open.level, 2))) {
      open.end = heading.start;
      open = undefined;
    }
    if (!begins) continue;
    open = { ...heading, version: isRelease ? version : undefined, end: text.length };
    sections.push(open);
  }
  if (open) open.end = Math.max(open.bodyStart, startOfFinalLinks(text));
  return sections;
}

/** What someone wrote in a section; nothing where it has only sub-headings, comments and empty bullets. */
export function writtenIn(text: string, { bodyStart, end }: Section): string | undefined {
  const body = text.slice(bodyStart, end).replaceAll('\r\n', '\n');
  const said = body.replace(COMMENTS, '').replace(/^ {0,3}(#{1,6}[ \t].*|\[[^\]]+\]:.*|[-*+_ \t]*)$/gm, '');
  const words = said.replace(/[^\p{L}\p{N}]+/gu, ' ').trim();
  const isPlaceholder = /^((nothing|none|no changes)( yet)?|n a|tbd)?$/i.test(words);
  return isPlaceholder ? undefined : body.trim();
}

export function headings(text: string): Heading[] {
  const blank = (hidden: string): string => hidden.replace(/[^\r\n]/g, ' ');
  return [...text.replace(FENCES, blank).replace(COMMENTS, blank).matchAll(HEADINGS)].map((match) => {
    const [whole, hashes, title, underlined, line] = match;
    const anchor = ANCHOR.exec(text.slice(Math.max(0, match.index - 100), match.index))?.[0] ?? '';
    return {
      title: (title ?? underlined ?? '').trim(),
      level: hashes?.length ?? (line?.startsWith('=') ? 1 : 2),
      start: match.index - anchor.length,
      bodyStart: match.index + whole.length,
    };
  });
}

/** Keep a Changelog ends the file with link definitions, which belong to no section. */
export function startOfFinalLinks(text: string): number {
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
