import { posix } from 'node:path';
import type SemVer from 'semver/classes/semver.js';
import parse from 'semver/functions/parse.js';
import type { Repository } from '../git/repository.ts';

export interface Tag {
  name: string;
  commit: string;
  /** When it was made, in seconds. */
  time: number;
}

export interface VersionTag extends Tag {
  version: SemVer;
}

const DEFAULT_STYLE = 'v{version}';
const PLAIN_STYLES = [DEFAULT_STYLE, '{version}'];
const PREFIX_AND_VERSION = /^(|.*?[^\d.])(\d+\.\d+\.\d+(?:[-+].+)?)$/;

/** The tags in a commit's history, or with no commit all tags: from one git process, however many there are. */
export async function listTags({ git }: Repository, commit: string | undefined): Promise<Tag[]> {
  const format = '--format=%(refname:strip=2) %(creatordate:unix) %(objectname) %(*objectname)';
  const listing = await git.output(['for-each-ref', format, ...(commit ? [`--merged=${commit}`] : []), 'refs/tags/']);
  return listing.split('\n').flatMap((line) => {
    const [name, time, object, peeled] = line.split(' ');
    return name && object ? [{ name, commit: peeled || object, time: Number(time) }] : [];
  });
}

/** The tags of a style, highest version first. `v1.0.0` and `1.0.0` count as one style, since histories mix them. */
export function tagsOfStyle(tags: readonly Tag[], style: string): VersionTag[] {
  const [before = '', after = ''] = PLAIN_STYLES.includes(style) ? [] : style.split('{version}');
  return highestFirst(
    tags.flatMap((tag) => {
      const fits = tag.name.startsWith(before) && tag.name.endsWith(after);
      const version = fits ? parse(tag.name.slice(before.length, tag.name.length - after.length)) : null;
      return version ? [{ ...tag, version }] : [];
    }),
  );
}

/** Each package's tags, highest version first, for a style with `{name}` in it. */
export function tagsByPackage(
  tags: readonly Tag[],
  style: string,
  names: readonly string[],
): Map<string, VersionTag[]> {
  const found = new Map<string, VersionTag[]>(names.map((name) => [name, []]));
  // A look-up by the text around the version, since every name against every tag would be quadratic.
  const byFrame = new Map(names.map((name) => [style.replaceAll('{name}', name), found.get(name)]));
  for (const tag of tags) {
    for (const [frame, text] of framings(tag.name, style.endsWith('{version}'))) {
      const version = byFrame.has(frame) ? parse(text) : null;
      if (version) byFrame.get(frame)?.push({ ...tag, version });
    }
  }
  for (const own of found.values()) highestFirst(own);
  return found;
}

/** The style of the latest version tag. Tags that seem to belong to something else in the repository do not count. */
export function detectStyle(tags: readonly Tag[], current: string | undefined, { prefix }: Repository): string {
  const styled = tags.flatMap((tag) => {
    const [, before, text] = PREFIX_AND_VERSION.exec(tag.name) ?? [];
    const version = parse(text);
    return version ? [{ ...tag, version, style: `${before}{version}` }] : [];
  });
  const packageStyles = new Set(styled.map(({ style }) => style).filter((style) => style.includes('@')));
  const isPlain = ({ style }: { style: string }): boolean => PLAIN_STYLES.includes(style);
  const isOurs = ({ style }: { style: string }): boolean =>
    prefix
      ? style.split(/[@/]|[-_]v?\{/).includes(posix.basename(prefix))
      : packageStyles.size < 2 || !packageStyles.has(style);
  const byVersion = highestFirst(styled.filter((tag) => isPlain(tag) || isOurs(tag)));
  const byTime = byVersion.toSorted((one, other) => other.time - one.time);
  const ofCurrent = byTime.filter(({ version }) => version.version === current);
  const latest =
    (prefix ? byTime.find(isOurs) : undefined) ??
    ofCurrent.find(isPlain) ??
    ofCurrent[0] ??
    (byTime[0] === byVersion[0] ? byTime[0] : (byTime.find(isPlain) ?? byTime[0]));
  return latest?.style ?? DEFAULT_STYLE;
}

/** The release before a version. A stable version looks past its prereleases. */
export function releaseBefore(tags: readonly VersionTag[], version: string): VersionTag | undefined {
  const next = parse(version);
  if (!next) return undefined;
  return tags.find((tag) => tag.version.compare(next) < 0 && (next.prerelease.length > 0 || isStable(tag)));
}

export function isStable({ version }: VersionTag): boolean {
  return version.prerelease.length === 0;
}

function highestFirst<Versioned extends VersionTag>(tags: Versioned[]): Versioned[] {
  return tags.sort((one, other) => other.version.compare(one.version));
}

/** Every way to read a tag as a version with text around it. */
function* framings(name: string, endsWithVersion: boolean): Generator<[frame: string, version: string]> {
  for (const { index: start } of name.matchAll(/(?<!\d)(?=\d+\.\d+\.\d)/g)) {
    for (let end = name.length; end > start; end--) {
      yield [`${name.slice(0, start)}{version}${name.slice(end)}`, name.slice(start, end)];
      if (endsWithVersion) break;
    }
  }
}
