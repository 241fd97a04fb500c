import { encodeRef } from '../../../notes/links.ts';
import { parseVersion } from '../../../versioning/version.ts';
import { formatDateLike } from './dates.ts';
import { type HeadingMarks, writeHeading } from './headings.ts';
import type { Changelog, Section } from './outline.ts';
import { splitTitle, type TitlePart, textOf, wordsOf } from './titles.ts';
import type { SectionQuery } from './written.ts';

/** What a release's heading says. */
export interface HeadingFacts extends SectionQuery {
  version: string;
  /** `YYYY-MM-DD`. */
  date: string;
  tag?: string | undefined;
  /** The address of the comparison with the release before. */
  comparison?: string | undefined;
}

const COMPARED = /(?<=\/compare\/)([^?#]+?)(\.\.\.?)([^?#]+)/;
// After the version: a code name, a remark in brackets, or any other run of words.
const REMARK =
  /[\s:,|/–—-]*(?:"[^"]*"|“[^”]*”|\([^()]*\)|\[[^\]]*\]|[\p{L}\p{N}\p{Extended_Pictographic}@'][^()[\]*_`]*?(?=[\s:,|/–—-]*(?:[()[\]*_`]|$)))/gu;
const DATE_LABEL = /^\W*(?:released?(?: on| date)?|on|date|v)\W*$/i;

/** The heading, with its anchor and its byline, that `model` would have as this release's. */
export function headingLike(log: Changelog, model: Section, facts: HeadingFacts): string {
  const { heading, byline, version: old = '' } = model;
  const older = log.sections.slice(log.sections.indexOf(model) + 1).find(({ isPending }) => !isPending);
  const parts = withoutRemarks(model.parts, older?.heading.title ?? '');
  const { title, marks } = sizedForBump(log, model, facts.version, named(rewrite(log, parts, old, facts), facts));
  const anchor = replaceVersion(heading.anchor, old, facts.version);
  const lines = rewrite(log, splitTitle(byline.trimEnd()), old, facts);
  return `${anchor === heading.anchor ? '' : anchor}${writeHeading(title, marks, heading.title)}${lines && `\n${lines}`}`;
}

/** The first heading of a changelog, which follows its "Unreleased" where it has one. */
export function firstHeading({ markup, sections: [unreleased] }: Changelog, facts: HeadingFacts): string {
  const title = unreleased?.heading.title.startsWith('[') ? `[${facts.version}]` : facts.version;
  const usual: HeadingMarks =
    markup === 'rst'
      ? { before: '', after: '', underline: '-', hasOverline: false }
      : { before: '## ', after: '', underline: undefined, hasOverline: false };
  return writeHeading(
    `${named(title, facts)} - ${facts.date}`,
    unreleased?.heading.marks ?? usual,
    unreleased?.heading.title ?? '',
  );
}

/** The heading of a section that was written ahead, with the release's version, and the date in place of its marker. */
export function settledHeading(
  log: Changelog,
  section: Section,
  model: Section | undefined,
  facts: HeadingFacts,
): string {
  const { heading, byline, parts, version: old = '' } = section;
  const isDatedAlike =
    model !== undefined &&
    wordsOf(model.parts) === wordsOf(parts) &&
    textOf(byline ? splitTitle(model.byline) : model.parts, 'date') !== undefined;
  if (isDatedAlike) return headingLike(log, model, facts);
  const title = rewrite(log, parts, old, facts);
  const lines = rewrite(log, splitTitle(byline.trimEnd()), old, facts);
  return `${heading.anchor}${writeHeading(title, heading.marks, heading.title)}${lines && `\n${lines}`}`;
}

/** An earlier release's link as this release's. Gives nothing where it shows no way to. */
export function linkLike(url: string, old: string, facts: HeadingFacts): string | undefined {
  const { version, tag, previousTag } = facts;
  const link = url.replace(COMPARED, (_range, from: string, dots: string, to: string) => {
    const isOpen = /^(HEAD|main|master|develop)$/.test(to);
    const start = previousTag ? encodeRef(previousTag) : isOpen ? from : to;
    return `${start}${dots}${tag ? encodeRef(tag) : replaceVersion(to, old, version)}`;
  });
  const rewritten = COMPARED.test(url) ? link : replaceVersion(url, old, version);
  return rewritten === url && old !== version ? facts.comparison : rewritten;
}

/** Also where the version is written as `1-0-0` or `1_0_0`, as in an anchor. */
function replaceVersion(text: string, old: string, version: string): string {
  const dot = ['.', '-', '_'].find((one) => text.includes(old.replaceAll('.', one)));
  return dot === undefined ? text : text.replaceAll(old.replaceAll('.', dot), version.replaceAll('.', dot));
}

function rewrite(log: Changelog, parts: readonly TitlePart[], old: string, facts: HeadingFacts): string {
  const dates = log.sections
    .slice(0, 40)
    .flatMap((one) => textOf([...one.parts, ...splitTitle(one.byline)], 'date') ?? []);
  const written = parts.map(({ kind, text }) => {
    if (kind === 'date') return formatDateLike([text, ...dates], facts.date);
    if (kind === 'pending') return formatDateLike(dates, facts.date);
    if (kind === 'url') return linkLike(text, old, facts) ?? '';
    if (kind === 'tag') return replaceVersion(text, old, facts.version);
    if (kind !== 'version') return text;
    // Any other version is the start of a comparison.
    return text === old ? facts.version : old;
  });
  return written.join('').replace(/\[([^\]]*)\]\(\)/g, '$1');
}

/** Takes out what is said of that one release, such as its code name. What the heading before it says too is kept. */
function withoutRemarks(parts: readonly TitlePart[], olderTitle: string): TitlePart[] {
  const first = parts.findIndex(({ kind }) => kind === 'version');
  const isHabit = (remark: string): boolean => DATE_LABEL.test(remark) || olderTitle.includes(remark);
  return parts.flatMap((part, index) => {
    if (index > first && part.kind === 'version' && part.text !== parts[first]?.text) return [];
    if (index < first || part.kind !== 'text') return part;
    return { ...part, text: part.text.replace(REMARK, (remark) => (isHabit(remark) ? remark : '')) };
  });
}

function named(title: string, { sharedAs, version }: HeadingFacts): string {
  if (sharedAs === undefined) return title;
  const [before = '', ...rest] = title.split(version);
  const [, lead = '', separator = '@'] = /^(.*?)(?:[@\w][\w@/.-]*?(@v?| v?)|v)?$/.exec(before) ?? [];
  return [`${lead}${sharedAs}${separator}`, ...rest].join(version);
}

/** Some tools give a patch release a smaller heading: a level further down, or `<small>`. */
function sizedForBump({ sections }: Changelog, model: Section, version: string, title: string) {
  const isPatch = (one: string | undefined): boolean => (parseVersion(one)?.numbers[2] ?? 0) > 0;
  const sizeOf = ({ heading }: Section): number => heading.level + (heading.title.startsWith('<small>') ? 0.5 : 0);
  const earlier = sections.slice(sections.indexOf(model)).filter(({ isPending }) => !isPending);
  const alike = earlier.find((section) => isPatch(section.version) === isPatch(version)) ?? model;
  const before = earlier.slice(earlier.indexOf(alike)).find((section) => isPatch(section.version) !== isPatch(version));
  const isSmallerPatch = sizeOf(alike) !== sizeOf(model) && sizeOf(alike) > sizeOf(model) === isPatch(version);
  if (!isSmallerPatch || (before && sizeOf(before) !== sizeOf(model))) return { title, marks: model.heading.marks };
  const plain = title.replace(/<\/?small>/g, '');
  return {
    title: alike.heading.title.startsWith('<small>') ? `<small>${plain}</small>` : plain,
    marks: alike.heading.marks,
  };
}
