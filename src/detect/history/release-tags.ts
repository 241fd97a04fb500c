import type { PastTag } from '../../plugins/kit/plugin.ts';
import { groupBy } from '../../versioning/package-kinds.ts';
import { compareVersions } from '../../versioning/version.ts';
import { DEFAULT_STYLE, isPlainStyle, latestFirst, type Tag, versionTags } from '../../versioning/version-tags.ts';

export interface TaggedCommit {
  commit: string;
  tags: PastTag[];
  /** The commit of the release before it in its series. */
  previousCommit: string | undefined;
}

// A workspace has a series of tags for each package. The latest few series, and the plain one, are read further back.
const MAIN_SERIES = 3;
const RELEASES_OF_MAIN_SERIES = 6;
const RELEASES_OF_OTHER_SERIES = 2;
const EARLIER_VERSIONS = 10;

/** The commits of the last releases, newest first. */
export function lastReleases(tags: readonly Tag[], most: number): TaggedCommit[] {
  const newestFirst = latestFirst(versionTags(tags));
  const bySeries = groupBy(newestFirst, seriesOf);
  const wanted = [...bySeries].flatMap(([series, own], rank) =>
    own.slice(0, rank < MAIN_SERIES || series === DEFAULT_STYLE ? RELEASES_OF_MAIN_SERIES : RELEASES_OF_OTHER_SERIES),
  );
  const plainFirst = wanted.toSorted(
    (one, other) => Number(isPlainStyle(other.style)) - Number(isPlainStyle(one.style)),
  );
  const chosen = new Set([...new Set(plainFirst.map(({ commit }) => commit))].slice(0, most));
  const releases = new Map<string, TaggedCommit>();
  for (const tag of newestFirst.filter((each) => chosen.has(each.commit))) {
    const { name, commit, style, version } = tag;
    const earlier = (bySeries.get(seriesOf(tag)) ?? [])
      .filter((other) => compareVersions(other.version, version) < 0)
      .slice(0, EARLIER_VERSIONS);
    const release = releases.get(commit) ?? { commit, tags: [], previousCommit: earlier[0]?.commit };
    const earlierVersions = earlier.map((other) => other.version.text);
    release.tags.push({ name, version: version.text, style, earlierVersions });
    releases.set(commit, release);
  }
  return [...releases.values()];
}

/** `v1.0.0` and `1.0.0` are one series, since histories mix them. */
export function seriesOf({ style }: { style: string }): string {
  return isPlainStyle(style) ? DEFAULT_STYLE : style;
}
