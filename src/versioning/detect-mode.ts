import type { Package, WorkspaceMode } from './package.ts';
import { groupBy, isPlaceholder, isProduct } from './package-kinds.ts';
import { sortWorkspaceTags } from './tag-styles.ts';
import { compareVersions } from './version.ts';
import { latestFirst, type Tag } from './version-tags.ts';

export interface DetectedMode {
  mode: WorkspaceMode;
  /** What shows it, in a few words. */
  evidence: string;
}

/** How a workspace is released: as another tool's config has `declared` it, else as its tags show. */
export function detectMode(packages: readonly Package[], tags: readonly Tag[], declared?: DetectedMode): DetectedMode {
  if (declared) return declared;
  const { named, plain, onPlainTags } = sortWorkspaceTags(packages, tags);
  const products = packages.filter(isProduct);
  const [latestPlain] = latestFirst(plain);
  // Tags that a package has outgrown are from before the workspace took one version.
  const [latestNamed] = latestFirst(
    [...named].flatMap(([one, own]) => {
      const isOutgrown = latestPlain && onPlainTags.includes(one);
      return isOutgrown || (one.isPrivate && one.directory === '.') ? [] : own;
    }),
  );
  if (latestNamed && !(latestPlain && onPlainTags.length > 1 && latestPlain.time >= oldest(named))) {
    const isOnlyOne = products.length > 1 && named.size === 1 && !latestPlain && shareVersion(products);
    const isForAll = isOnlyOne && named.keys().next().value?.directory === '.';
    if (!isForAll) return { mode: 'independent', evidence: `tags that name a package, such as ${latestNamed.name}` };
    return { mode: 'fixed', evidence: `one tag for all packages, such as ${latestNamed.name}` };
  }
  if (!latestPlain) {
    return shareVersion(products)
      ? { mode: 'fixed', evidence: 'no release yet, and the packages have one version' }
      : { mode: 'independent', evidence: 'no release yet, and the packages have different versions' };
  }
  const behind = products.filter(
    (one) =>
      !named.has(one) &&
      compareVersions(one.version ?? '', latestPlain.version) < 0 &&
      isEarlierRelease(
        one,
        plain.map(({ version }) => version.text),
      ),
  );
  const [example] = behind;
  // One package that happens to be at an old tag's version proves little among many that move together.
  if (!example || behind.length * 4 < onPlainTags.length) {
    return { mode: 'fixed', evidence: `one tag for all packages, such as ${latestPlain.name}` };
  }
  return { mode: 'shared', evidence: `${latestPlain.name} left ${example.name} at ${example.version}` };
}

function oldest(named: ReadonlyMap<Package, readonly Tag[]>): number {
  return [...named.values()].flat().reduce((least, { time }) => Math.min(least, time), Number.POSITIVE_INFINITY);
}

function shareVersion(products: readonly Package[]): boolean {
  const versioned = products.filter(({ version }) => !isPlaceholder(version));
  return groupBy(versioned, ({ version }) => version ?? '').size < 2;
}

/** New packages start at 0.1.0 or 0.0.1, which most projects have had as a tag too. */
function isEarlierRelease({ version = '' }: Package, released: readonly string[]): boolean {
  const isUsualStart = version === '0.1.0' || version === '0.0.1';
  return !isUsualStart && released.some((one) => compareVersions(one, version) === 0);
}
