import type { Package, WorkspaceMode } from './package.ts';
import { groupBy, isPlaceholder, isProduct, versionKey } from './package-kinds.ts';
import { hasLeftPlainTags, sortWorkspaceTags, type WorkspaceTags } from './tag-styles.ts';
import { compareVersions } from './version.ts';
import { latestFirst, type Tag, type VersionTag } from './version-tags.ts';

export interface DetectedMode {
  mode: WorkspaceMode;
  /** What shows it, in a few words. */
  evidence: string;
}

/** New packages start at these, which most projects have had as a tag too. */
const USUAL_FIRST_VERSIONS = ['0.0.1', '0.1.0'];

/** How a workspace is released: as another tool's config has `declared` it, else as its tags show. */
export function detectMode(packages: readonly Package[], tags: readonly Tag[], declared?: DetectedMode): DetectedMode {
  if (declared) return declared;
  const sorted = sortWorkspaceTags(packages, tags);
  const { named, plain, onPlainTags } = sorted;
  const products = packages.filter(isProduct);
  // The tags of a package that the plain tags cover are from before the workspace took one version.
  const own = latestFirst([...named].flatMap(([one, theirs]) => (onPlainTags.includes(one) ? [] : theirs)));
  const [[latestOwn], [latestPlain]] = [own, latestFirst(plain)];
  const areBothInUse =
    latestPlain && onPlainTags.length > 1 && latestPlain.time >= (own.at(-1)?.time ?? 0) && !hasLeftPlainTags(sorted);
  if (latestOwn && !areBothInUse) {
    return namesWholeWorkspace(sorted, products)
      ? oneTag(latestOwn)
      : { mode: 'independent', evidence: `tags that name a package, such as ${latestOwn.name}` };
  }
  if (latestPlain) return fixedOrShared(sorted, products, latestPlain);
  return shareVersion(products)
    ? { mode: 'fixed', evidence: 'no release yet, and the packages have one version' }
    : { mode: 'independent', evidence: 'no release yet, and the packages have different versions' };
}

function oneTag({ name }: Tag): DetectedMode {
  return { mode: 'fixed', evidence: `one tag for all packages, such as ${name}` };
}

/** All tags have the name of the root or the main package, and the other packages have kept up with its version. */
function namesWholeWorkspace({ named }: WorkspaceTags, products: readonly Package[]): boolean {
  const [[owner, own = []] = [], ...others] = named;
  if (!owner || others.length > 0 || products.length < 2 || !shareVersion(products)) return false;
  const hasKeptUp = own.length > 1 && products.every(({ version }) => version === owner.version);
  return owner.directory === '.' || hasKeptUp || groupBy(products, versionKey).size === 1;
}

function fixedOrShared(
  { named, plain, onPlainTags }: WorkspaceTags,
  products: readonly Package[],
  latest: VersionTag,
): DetectedMode {
  const isLeftBehind = ({ version = '' }: Package): boolean =>
    compareVersions(version, latest.version) < 0 &&
    !USUAL_FIRST_VERSIONS.includes(version) &&
    plain.some((tag) => compareVersions(tag.version, version) === 0);
  const behind = products.filter((one) => !named.has(one) && isLeftBehind(one));
  const [example] = behind;
  // One package that happens to be at an old tag's version proves little among many that move together.
  if (!example || behind.length * 4 < onPlainTags.length) return oneTag(latest);
  return { mode: 'shared', evidence: `${latest.name} left ${example.name} at ${example.version}` };
}

function shareVersion(products: readonly Package[]): boolean {
  return new Set(products.flatMap(({ version }) => (isPlaceholder(version) ? [] : version))).size < 2;
}
