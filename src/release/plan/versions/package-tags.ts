import { Problem } from '../../../system/problem.ts';
import { groupBy, isProduct, versionKey } from '../../../versioning/package-kinds.ts';
import { plainTagOwners, sortWorkspaceTags, styleOf, tagTemplates } from '../../../versioning/tag-styles.ts';
import {
  DEFAULT_STYLE,
  highestFirst,
  isPlainStyle,
  type Tag,
  tagsByStyle,
  type VersionTag,
} from '../../../versioning/version-tags.ts';
import type { VersionInput } from './input.ts';
import type { SourcePackage } from './sources.ts';

/** Each package's tag style, and its releases with the highest version first. */
export type Tagging = Map<SourcePackage, { style: string; releases: VersionTag[] }>;

/** A package's releases are its tags in its style, and those in other styles that name it. `known` fixes the styles. */
export function sortTags(
  { git }: VersionInput,
  packages: readonly SourcePackage[],
  tags: readonly Tag[],
  known?: Tagging,
): Tagging {
  const sorted = sortWorkspaceTags(packages, tags);
  const [detected, owners] = [tagTemplates(packages, sorted), new Set(plainTagOwners(sorted))];
  const styles = packages.map((one) => {
    const configured = git?.tags && Object.hasOwn(git.tags, one.name) ? git.tags[one.name] : git?.tag;
    const isOnLine = one.set.mode !== 'independent' && sorted.onPlainTags.includes(one);
    const template = configured || (isOnLine ? sorted.plain[0]?.style : detected.get(one));
    return known?.get(one)?.style ?? styleOf(template ?? DEFAULT_STYLE, one);
  });
  const unusual = styles.filter(
    (style, index) => sorted.named.get(packages[index] as SourcePackage)?.[0]?.style !== style && !isPlainStyle(style),
  );
  const byStyle = unusual.length > 0 ? tagsByStyle(tags, unusual) : undefined;
  return new Map(
    packages.map((one, index) => {
      const style = styles[index] ?? DEFAULT_STYLE;
      const isPlain = isPlainStyle(style) || (owners.has(one) && !known);
      const others = isPlain ? sorted.plain : (byStyle?.get(style) ?? []);
      const named = sorted.named.get(one) ?? [];
      const releases =
        others.length > 0
          ? highestFirst([...new Map([...others, ...named].map((tag) => [tag.name, tag])).values()])
          : named;
      return [one, { style, releases }];
    }),
  );
}

export function refuseSharedStyles(packages: readonly SourcePackage[], tagging: Tagging): void {
  for (const [style, sharers] of groupBy(packages.filter(isProduct), (one) => tagging.get(one)?.style ?? '')) {
    const [first, ...rest] = sharers;
    const other = rest.find((one) => first && keyOf(one) !== keyOf(first) && one.directory !== first.directory);
    if (!first || !other) continue;
    throw new Problem(
      `The tag "${style}" would not tell independent packages apart: ${first.name} and ${other.name}.`,
      {
        advice: 'Put {name} into "tag" in the config, or give each package its own in "tags".',
      },
    );
  }
}

/** Beside an independent workspace, the packages of another that share a version go on doing so. */
export function keyOf(one: SourcePackage): string {
  return one.set.mode === 'independent' ? versionKey(one) : `${one.set.packages[0]?.versionFile} ${one.version}`;
}
