import { posix } from 'node:path';
import type { Repository } from '../git/repository.ts';
import { compareVersions, isPrerelease, parseVersion, type Version } from './version.ts';

export interface Tag {
  name: string;
  commit: string;
  /** When it was made, in seconds. */
  time: number;
}

export interface VersionTag extends Tag {
  version: Version;
  /** Its name with `{version}` in place of the version. */
  style: string;
}

export const DEFAULT_STYLE = 'v{version}';
const VERSION_START = /(?<![\d.])(?=\d+\.\d)/g;
const RECENT_TAGS = 5;
const LAST_LISTED = new WeakMap<Repository, { commit: string; tags: Tag[] }>();

/** The tags in a commit's history, or with no commit all tags: from one git process, however many there are. */
export async function listTags(repository: Repository, commit: string | undefined): Promise<Tag[]> {
  const format = '--format=%(refname:strip=2) %(creatordate:unix) %(objectname) %(*objectname)';
  const merged = commit ? [`--merged=${commit}`] : [];
  const listing = await repository.git.output(['for-each-ref', format, ...merged, 'refs/tags/']);
  const tags = listing.split('\n').flatMap((line) => {
    const [name, time, object, peeled] = line.split(' ');
    return name && object ? [{ name, commit: peeled || object, time: Number(time) }] : [];
  });
  if (commit) LAST_LISTED.set(repository, { commit, tags });
  return tags;
}

/** The tags in HEAD's history as they were last listed. That is recent enough to learn from, and git walks it once. */
export async function lastListedTags(repository: Repository): Promise<Tag[]> {
  if (!repository.head) return [];
  const last = LAST_LISTED.get(repository);
  return last?.commit === repository.head ? last.tags : listTags(repository, repository.head);
}

export function isPlainStyle(style: string): boolean {
  return style === DEFAULT_STYLE || style === '{version}';
}

/** The tags that end in a version, highest version first. */
export function versionTags(tags: readonly Tag[]): VersionTag[] {
  return highestFirst(
    tags.flatMap((tag) => {
      for (const { index } of tag.name.matchAll(VERSION_START)) {
        const version = parseVersion(tag.name.slice(index));
        if (version) return { ...tag, version, style: `${tag.name.slice(0, index)}{version}` };
      }
      return [];
    }),
  );
}

/** The tags of a style, highest version first. `v1.0.0` and `1.0.0` count as one style, since histories mix them. */
export function tagsOfStyle(tags: readonly Tag[], style: string): VersionTag[] {
  if (isPlainStyle(style)) return versionTags(tags).filter((tag) => isPlainStyle(tag.style));
  return tagsByStyle(tags, [style]).get(style) ?? [];
}

/** The tags of each style, highest version first. */
export function tagsByStyle(tags: readonly Tag[], styles: readonly string[]): Map<string, VersionTag[]> {
  const found = new Map<string, VersionTag[]>(styles.map((style) => [style, []]));
  const allEndWithVersion = styles.every((style) => style.endsWith('{version}'));
  // A look-up by the text around the version, since every style against every tag would be quadratic.
  for (const tag of tags) {
    for (const [style, text] of readings(tag.name, allEndWithVersion)) {
      const version = found.has(style) ? parseVersion(text) : undefined;
      if (version) found.get(style)?.push({ ...tag, version, style });
    }
  }
  return new Map([...found].map(([style, own]) => [style, highestFirst(own)]));
}

/** The style of the latest version tag. Tags that seem to belong to something else in the repository do not count. */
export function detectStyle(tags: readonly Tag[], current: string | undefined, { prefix }: Repository): string {
  const styled = versionTags(tags);
  const packageStyles = new Set(styled.map(({ style }) => style).filter((style) => style.includes('@')));
  const isPlain = ({ style }: VersionTag): boolean => isPlainStyle(style);
  const isOurs = ({ style }: VersionTag): boolean =>
    prefix
      ? style.split(/[@/]|[-_]v?\{/).includes(posix.basename(prefix))
      : packageStyles.size < 2 || !packageStyles.has(style);
  const byVersion = styled.filter((tag) => isPlain(tag) || isOurs(tag));
  const byTime = latestFirst(byVersion);
  const ofCurrent = byTime.filter(({ version }) => current !== undefined && compareVersions(version, current) === 0);
  const [newest, highest] = [byTime[0], byVersion[0]];
  const isNewestHighest = newest && highest && compareVersions(newest.version, highest.version) === 0;
  const own = prefix ? byTime.find(isOurs) : undefined;
  const latest = own ?? ofCurrent[0] ?? (isNewestHighest ? newest : (byTime.find(isPlain) ?? newest));
  return latest ? usualStyle(latest, own ? byTime.filter(isOurs) : byTime) : DEFAULT_STYLE;
}

/**
 * The style of the last release, unless that is a slip. Of two tags on one release the commoner style wins, and one `v`
 * too many or too few changes nothing.
 */
export function usualStyle(latest: VersionTag, byTime: readonly VersionTag[]): string {
  const uses = (style: string, most: number): number =>
    byTime.slice(0, most).filter((tag) => tag.style === style).length;
  const [style = latest.style] = byTime
    .filter(({ version }) => compareVersions(version, latest.version) === 0)
    .map((tag) => tag.style)
    .sort(
      (one, other) =>
        uses(other, 2 * RECENT_TAGS) - uses(one, 2 * RECENT_TAGS) ||
        Number(isPlainStyle(other)) - Number(isPlainStyle(one)),
    );
  const twin = style.endsWith('v{version}') ? style.replace(/v\{/, '{') : style.replace('{', 'v{');
  return uses(twin, RECENT_TAGS) >= RECENT_TAGS - 1 ? twin : style;
}

/** The release before a version. A stable version looks past its prereleases. */
export function releaseBefore(tags: readonly VersionTag[], version: string): VersionTag | undefined {
  const next = parseVersion(version);
  if (!next) return undefined;
  return tags.find((tag) => compareVersions(tag.version, next) < 0 && (isPrerelease(next) || isStable(tag)));
}

export function isStable({ version }: VersionTag): boolean {
  return !isPrerelease(version);
}

/** Tags of the same second keep their order. */
export function latestFirst(tags: readonly VersionTag[]): VersionTag[] {
  return tags.toSorted((one, other) => other.time - one.time);
}

/** It leaves out a floating `v1.2`, which stands beside a `v1.2.0` or on the commit of a `v1.2.3`. */
export function highestFirst(tags: readonly VersionTag[]): VersionTag[] {
  const isShort = ({ version }: VersionTag): boolean => version.numbers.length === 2 && !isPrerelease(version);
  const series = ({ style, version: { numbers } }: VersionTag): string => `${style} ${numbers[0]}.${numbers[1]}`;
  const full = tags.some(isShort) ? tags.filter(({ version }) => version.numbers.length > 2) : [];
  const taken = new Set(full.map((tag) => (tag.version.numbers[2] ? `${series(tag)} ${tag.commit}` : series(tag))));
  return tags
    .filter((tag) => !(isShort(tag) && (taken.has(series(tag)) || taken.has(`${series(tag)} ${tag.commit}`))))
    .sort(
      (one, other) =>
        compareVersions(other.version, one.version) || Number(other.version.build) - Number(one.version.build) || 0,
    );
}

/** Every way to read a tag as a version with text around it. */
function* readings(name: string, endsWithVersion: boolean): Generator<[style: string, version: string]> {
  for (const { index: start } of name.matchAll(/(?<!\d)(?=\d+\.\d)/g)) {
    for (let end = name.length; end > start; end--) {
      yield [`${name.slice(0, start)}{version}${name.slice(end)}`, name.slice(start, end)];
      if (endsWithVersion) break;
    }
  }
}
