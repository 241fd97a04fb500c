import { DATE } from './dates.ts';

/** A part of a heading's title. `pending` stands where a date will be, as in `(unreleased)` or `2026-??-??`. */
export interface TitlePart {
  kind: 'url' | 'tag' | 'pending' | 'date' | 'version' | 'text';
  text: string;
}

const PENDING_WORDS =
  'un-?released(?: yet)?|not (?:yet )?released(?: yet)?|yet to be released|to be (?:released|determined|announced)|' +
  '(?:in|under) (?:development|progress)|work in progress|development version|coming soon|upcoming|pending|tb[adc]|wip';
const OPEN_DATE = '(?:20[\\dx?]{2}|yyyy|x{4}|\\?{4})[-/.](?:\\d\\d|mm|xx|\\?\\?)[-/.](?:dd|xx|\\?\\?)|\\?{3,}';
const SUFFIX =
  '-(?!\\d{4}-\\d\\d-|unreleased)[0-9a-z.-]*[0-9a-z]|(?:[._]?(?:alpha|beta|rc|pre|post|dev|a|b)(?![a-z])(?:\\.?\\d+)?)+';
const PATTERNS = {
  url: '(?<=\\]\\()[^()\\s]*(?=\\))|https?://[^\\s<>()]*[^\\s<>().,*_]',
  tag: '</?[a-z]+(?: [^<>]*)?>',
  pending: `(?<![a-z\\d])(?:${PENDING_WORDS}|${OPEN_DATE})(?![a-z\\d])`,
  date: DATE.replace(/^\\b/, '(?<![a-z\\d])'),
  version: `(?<![\\d.])\\d+(?:\\.\\d+){1,3}(?!\\d|\\.[\\dx*])(?:${SUFFIX})?(?:\\+[0-9a-z.-]*[0-9a-z])?`,
} as const;
const KINDS = Object.keys(PATTERNS) as (keyof typeof PATTERNS)[];
const PARTS = new RegExp(KINDS.map((kind) => `(${PATTERNS[kind]})`).join('|'), 'gi');

const NOT_RELEASED = new RegExp(
  '^(?:version |release )?(?:v?next|dev|devel|development|main|master|head|trunk|future|current|nightly|v?x y z|' +
    'latest(?= changes)|changes since (?:the )?last)(?: (?:release|version|changes|branch))?$',
);
const DEVELOPMENT_VERSION = /[-._]?(?:dev\.?\d*|snapshot)$/i;
// Words before a version that show the heading to be about that version, and not its release.
const ABOUT_A_VERSION = /\b(?:migrat\w*|upgrad\w*|from|before|older|earlier|prior|semver|versioning)\b|\([^)]*$/i;
const MOST_WORDS = 5;

export function splitTitle(title: string): TitlePart[] {
  const parts: TitlePart[] = [];
  let end = 0;
  for (const match of title.matchAll(PARTS)) {
    const kind = KINDS.find((_kind, index) => match[index + 1] !== undefined) ?? 'text';
    parts.push({ kind: 'text', text: title.slice(end, match.index) }, { kind, text: match[0] });
    end = match.index + match[0].length;
  }
  parts.push({ kind: 'text', text: title.slice(end) });
  // `2024.01.02` is a version where it stands alone, and a date beside another.
  const versions = parts.filter(({ kind }) => kind === 'version');
  const dotted = versions.findLast(({ text }) => /^20\d\d\.[01]?\d\.[0-3]?\d$/.test(text));
  if (dotted && versions.some(({ text }) => text !== dotted.text)) dotted.kind = 'date';
  // In a sentence, "unreleased" is only a word.
  const isSentence = wordsOf(parts).split(' ').length > MOST_WORDS;
  return parts.map((part) => (isSentence && part.kind === 'pending' ? { ...part, kind: 'text' } : part));
}

export function textOf(parts: readonly TitlePart[], kind: TitlePart['kind']): string | undefined {
  return parts.find((part) => part.kind === kind)?.text;
}

/** The words that are left beside a title's markup, versions, dates and links, in lower case. */
export function wordsOf(parts: readonly TitlePart[]): string {
  const text = parts.map((part) => (part.kind === 'text' ? part.text : ' ')).join('');
  return (text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []).join(' ');
}

/** The version whose release a title announces. */
export function releasedVersion(parts: readonly TitlePart[]): string | undefined {
  const index = parts.findIndex(({ kind }) => kind === 'version');
  const before = parts.slice(0, Math.max(index, 0)).filter(({ kind }) => kind === 'text');
  const lead = before.map(({ text }) => text).join('');
  const isAbout =
    ABOUT_A_VERSION.test(lead.replace(/\S*@v?$|^\s*\(v?$/, '')) || lead.trim().split(/\s+/).length > MOST_WORDS;
  return isAbout ? undefined : parts[index]?.text;
}

/** Whether a title with no version stands for the next release. */
export function meansUnreleased(parts: readonly TitlePart[]): boolean {
  const words = wordsOf(parts);
  if (!textOf(parts, 'pending')) return NOT_RELEASED.test(words);
  return words.split(' ').length <= 3 && !/deprecat|break|remov/.test(words);
}

/** `1.1.0` for `1.1.0.dev0` or `1.1.0-SNAPSHOT`; nothing for a version that could be released as it is. */
export function versionInDevelopment(version: string): string | undefined {
  return DEVELOPMENT_VERSION.test(version) ? version.replace(DEVELOPMENT_VERSION, '') : undefined;
}
