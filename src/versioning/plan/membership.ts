import type { Package } from '../package.ts';
import { groupBy, isExample, isPlaceholder, isProduct } from '../package-kinds.ts';
import type { WorkspaceTags } from '../tag-styles.ts';
import { compareVersions, isSameVersion, parseVersion, type Version } from '../version.ts';

export interface Membership<Item> {
  /** The packages whose files say what the line's version is. Where they differ, nothing shows which is right. */
  leading: Item[];
  members: Item[];
}

/**
 * Which packages of a fixed or shared workspace are on its version line. `last` is the line's highest release, and
 * `exact` a version that some files may have been given already.
 */
export function findMembership<Item extends Package>(
  packages: readonly Item[],
  mode: 'fixed' | 'shared',
  { named, plain, last }: Pick<WorkspaceTags, 'named'> & { plain: readonly Version[]; last: Version | undefined },
  exact: string | undefined,
): Membership<Item> {
  const versioned = packages.filter(({ version }) => parseVersion(version));
  const hasOwnLine = (one: Item): boolean =>
    last !== undefined &&
    named.has(one) &&
    !isSameVersion(one.version, last.text) &&
    !isSameVersion(one.version, exact) &&
    named.get(one)?.some((tag) => isSameVersion(tag.version.text, one.version)) === true;
  // Where every package has had tags of its own, the config has just brought them together.
  const areAllApart = versioned.filter(isProduct).every(hasOwnLine);
  const free = versioned.filter((one) => areAllApart || !hasOwnLine(one));
  const voters = firstFilled(
    free.filter(isProduct),
    free.filter(({ isPrivate }) => !isPrivate),
    free,
  );
  const set = firstFilled(
    voters.filter(({ version }) => !isPlaceholder(version) && !isSameVersion(version, exact)),
    voters.filter(({ version }) => !isPlaceholder(version)),
    voters,
  );
  const leading = last || mode === 'shared' ? atLineVersion(set, mode, last) : set;
  const shares = (one: Item): boolean =>
    leading.some(({ version }) => isSameVersion(version, one.version)) ||
    (isSameVersion(one.version, exact) && voters.includes(one));
  // With no release to go by, an exact version brings packages that differ together, but takes none down.
  const isDisputed = leading.some(({ version }) => !isSameVersion(version, leading[0]?.version));
  const wouldFall = (one: Item): boolean =>
    isDisputed && exact !== undefined && compareVersions(one.version ?? '', exact) > 0;
  const top = last && compareVersions(last, leading[0]?.version ?? '') > 0 ? last : (leading[0]?.version ?? '');
  const lags = (one: Item): boolean => {
    if (mode === 'fixed' || isExample(one) || compareVersions(one.version ?? '', top) > 0) return false;
    if (!one.isPrivate) return !isPlaceholder(one.version) || plain.length === 0;
    return one.directory !== '.' && plain.some((version) => isSameVersion(version.text, one.version));
  };
  return { leading, members: free.filter((one) => (shares(one) && !wouldFall(one)) || lags(one)) };
}

/** The last release's version, unless more packages have gone on to a later one. */
function atLineVersion<Item extends Package>(voters: readonly Item[], mode: string, last: Version | undefined): Item[] {
  const groups = [...groupBy(voters, ({ version }) => version ?? '')];
  if (!last) return groups.sort(([one], [other]) => compareVersions(other, one))[0]?.[1] ?? [];
  const released = groups.find(([version]) => compareVersions(version, last) === 0)?.[1] ?? [];
  const ahead = groups.find(([version]) => compareVersions(version, last) > 0)?.[1] ?? [];
  const isNext = (one: Item): boolean => (parseVersion(one.version)?.numbers[0] ?? 0) - (last.numbers[0] ?? 0) <= 1;
  if (ahead.length > released.length || (mode === 'shared' && ahead.length > 0 && ahead.every(isNext))) return ahead;
  return released.length > 0 || mode === 'shared' ? released : (groups[0]?.[1] ?? []);
}

function firstFilled<Item>(...lists: Item[][]): Item[] {
  return lists.find((list) => list.length > 0) ?? [];
}
