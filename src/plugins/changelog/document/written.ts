import { compareVersions, isPrerelease, isSameVersion } from '../../../versioning/version.ts';
import { COMMENTS } from './headings.ts';
import type { Changelog, Section } from './outline.ts';
import { RST_COMMENTS, rstToMarkdown } from './rst.ts';
import { splitTitle, textOf, versionInDevelopment } from './titles.ts';

/** The release whose section is looked for. */
export interface SectionQuery {
  /** Missing for whatever release comes next. */
  version?: string | undefined;
  previousTag?: string | undefined;
  /** Only where several packages share the changelog: the one whose section it is. */
  sharedAs?: string | undefined;
}

const LAYOUT =
  /^ {0,3}(#{1,6}[ \t].*|\[[^\]]+\]:.*|[-*+_ \t]*|\*\*[\w ]+:?\*\*:?|[\w ]{1,30}:)$|^(?![-*+] )\S.*\n[=~^"+'-]{3,}$/gm;
const PLACEHOLDER =
  /^[-*+_ \t(]*(?:(?:nothing|none|no(?: unreleased| new)? changes)(?: changed| here| new)?(?: yet| so far)?|n\/a|tb[ad]|todo|\.\.\.|(?:add )?your \w+ here|\\?\[[^\]]* [^\]]*\])[.!*_) \t]*$/gim;
// As in "Notes for the upcoming release are in news.d".
const ABOUT_THE_SECTION =
  /^(?![-*+\s]).*\b(?:unreleased changes|(?:next|upcoming) release|not yet been written)\b.*$/gim;
const EMPTY_GROUPS = /^(#{1,6}) .*\n+(?=\1 |(?![\s\S]))/gm;

/** The section that carries the release's version. */
export function ownSection({ sections }: Changelog, { version, sharedAs }: SectionQuery): Section | undefined {
  const namesPackage = ({ heading }: Section): boolean =>
    sharedAs === undefined || heading.title.split(/[\s[\]*`]+|(?<=\w)@/).includes(sharedAs);
  return sections.find((section) => isSameVersion(section.version, version) && namesPackage(section));
}

/** The section that becomes the release's: its own, one written for a version that it passes, or a filled "Unreleased". */
export function sectionAhead(log: Changelog, query: SectionQuery): Section | undefined {
  const own = ownSection(log, query);
  if (own || query.sharedAs !== undefined) return own;
  const { version } = query;
  const lastTagged = splitTitle(query.previousTag ?? '').findLast(({ kind }) => kind === 'version')?.text;
  const lastListed = log.sections.find(({ isPending }) => !isPending)?.version;
  const isAbove = (one: string, last: string | undefined): boolean =>
    last === undefined || compareVersions(one, last) > 0;
  const isAhead = ({ version: written, isPending }: Section): boolean => {
    if (written === undefined) return true;
    const meant = versionInDevelopment(written) ?? written;
    if (!isAbove(meant, lastTagged)) return false;
    if (version === undefined && !isPending) return lastTagged !== undefined && !isPrerelease(meant);
    return isPending && isAbove(meant, lastListed) && (version === undefined || compareVersions(meant, version) <= 0);
  };
  const ahead = log.sections.filter(isAhead);
  const filled = ahead.filter((section) => isFilled(log, section));
  // The lowest is the nearest. An empty section with a version is taken too, or it would stay pending for ever.
  return filled.at(-1) ?? ahead.findLast((section) => section.version !== undefined);
}

/** Whether someone wrote more in a section than titles, comments and placeholders. */
export function isFilled(log: Changelog, section: Section): boolean {
  const body = bodyOf(log, section).replace(COMMENTS, '').replace(RST_COMMENTS, '');
  const said = section.version === undefined ? body.replace(ABOUT_THE_SECTION, '') : body;
  return /[\p{L}\p{N}]/u.test(said.replace(LAYOUT, '').replace(PLACEHOLDER, '')) || isOneLine(log, section);
}

/** What is worth keeping of a section that is not filled, such as its comments. */
export function withoutPlaceholders(log: Changelog, section: Section): string {
  return bodyOf(log, section).replace(PLACEHOLDER, '').trim();
}

/** The whole entry stands on the version's line, as in "1.0.1 - Fixed the parser". */
export function isOneLine(log: Changelog, section: Section): boolean {
  const { marks } = section.heading;
  const isPlainLine = marks.underline === undefined && !/[#=]/.test(marks.before);
  return isPlainLine && bodyOf(log, section).trim() === '' && /\p{L}/u.test(textOnLine(section));
}

/** A filled section's text as Markdown that stands by itself. */
export function notesIn(log: Changelog, section: Section): string {
  if (isOneLine(log, section)) return textOnLine(section);
  const body = bodyOf(log, section);
  if (log.markup === 'rst') return rstToMarkdown(body);
  const notes = body
    .replace(/^<!--(?:(?!-->)[\s\S])*-->[ \t]*$\n*/gm, '')
    .replace(/^[-*] your \w+ here\.?$\n?/gim, '')
    .replace(/\n\n-{3,}\s*$/, '')
    .replace(EMPTY_GROUPS, '')
    .trim();
  const definitions = log.text.match(/^\[[^\]\n]+\]: *\S.*/gm) ?? [];
  const needed = definitions.filter((line) => {
    const label = line.slice(0, line.indexOf(']') + 1);
    return notes.includes(label) && !notes.includes(`${label}:`) && !notes.includes(`${label}(`);
  });
  return [notes, ...(needed.length > 0 ? ['', ...new Set(needed)] : [])].join('\n');
}

/** What a section says, without its heading. */
export function bodyOf({ text }: Changelog, { bodyStart, end }: Section): string {
  return text.slice(bodyStart, end).replaceAll('\r\n', '\n');
}

/** What follows the version and the date on a heading's line. */
export function textOnLine({ parts, heading }: Section): string {
  const last = [textOf(parts, 'version'), textOf(parts.slice(0, 4), 'date')].map((part) =>
    part === undefined ? 0 : heading.title.indexOf(part) + part.length,
  );
  return heading.title.slice(Math.max(...last)).replace(/^[\s*_\]):–—-]+/, '');
}
