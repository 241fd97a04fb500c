import { DEFAULT_STYLE, type NotesStyle } from '../../../notes/style.ts';
import { groupOfTitle, titlesLike } from './groups.ts';
import { COMMENTS, writeHeading } from './headings.ts';
import type { Changelog, Section } from './outline.ts';

interface GroupHeading {
  title: string;
  /** Gives another title the same markup, up to the first entry. */
  write(title: string): string;
}

const RECENT_SECTIONS = 20;
const BULLET = /^( {0,4}[-*+•] {1,3})(?![-*] )\S/m;
// A line that is bold, or ends in a colon, above a list.
const TITLE_LINE = /^(?:(\*\*|__)([^*_\n:]+)(:?\1:?)|([\p{L}][\p{L} ]{1,30})(:))[ \t]*(\n+)(?= {0,4}[-*+•] )/gmu;
const RST_UNDERLINES = ['~', '^', '"', '+', "'"];

/** The bullets and group titles of a changelog's latest sections. */
export function styleOf(log: Changelog): NotesStyle {
  const recent = log.sections
    .slice(0, RECENT_SECTIONS)
    .sort((one, other) => Number(one.isPending) - Number(other.isPending));
  const bullets = recent.flatMap((section) => BULLET.exec(bodyOf(log, section))?.[1] ?? []);
  const groups = recent.flatMap((section) => groupHeadings(log, section));
  const model = groups.find(({ title }) => groupOfTitle(title)) ?? groups[0];
  // One section says little: a first release is seldom grouped.
  const isFlat = bullets.length > 1 && recent.slice(0, 5).every((section) => groupHeadings(log, section).length === 0);
  return {
    bullet: bullets[0] ?? DEFAULT_STYLE.bullet,
    titles: titlesLike(groups.map(({ title }) => title)),
    groupHeading: isFlat ? undefined : (model?.write ?? subHeading(log)),
  };
}

/** A heading one level below the releases'. */
export function subHeading({ markup, headings, sections }: Changelog): (title: string) => string {
  const release = sections.map(({ heading }) => heading)[0];
  if (markup === 'markdown') {
    const mark = release?.marks.before.startsWith('=') ? '=' : '#';
    return (title) => `${mark.repeat(Math.min(Math.max(release?.level ?? 2, 2) + 1, 6))} ${title}\n\n`;
  }
  const deeper = headings.find(({ level }) => level === (release?.level ?? 2) + 1)?.marks.underline?.[0];
  const mark =
    deeper ?? RST_UNDERLINES.find((one) => headings.every(({ marks }) => marks.underline?.[0] !== one)) ?? '_';
  return (title) => `${title}\n${mark.repeat(title.length)}\n\n`;
}

function bodyOf({ text }: Changelog, { bodyStart, end }: Section): string {
  return text.slice(bodyStart, end).replaceAll('\r\n', '\n').replace(COMMENTS, '');
}

function groupHeadings(log: Changelog, section: Section): GroupHeading[] {
  const marked = log.headings
    .filter(({ start }) => start >= section.bodyStart && start < section.end)
    .map(({ title, marks, end }): GroupHeading => {
      const colon = title.endsWith(':') ? ':' : '';
      const gap = /^[ \t]*\r?\n/.test(log.text.slice(end, end + 10)) ? '\n\n' : '\n';
      return { title: title.replace(/:$/, ''), write: (other) => writeHeading(other + colon, marks, title) + gap };
    });
  if (marked.length > 0) return marked;
  const lines = [...bodyOf(log, section).matchAll(TITLE_LINE)].map(
    ([, opening = '', bold, closing, plain = '', colon, gap = '']): GroupHeading => ({
      title: bold ?? plain,
      write: (other) => `${opening}${other}${closing ?? colon}${gap.slice(0, 2)}`,
    }),
  );
  return lines.some(({ title }) => groupOfTitle(title)) ? lines : [];
}
