import { posix } from 'node:path';
import { once } from '../system/once.ts';
import type { Package } from './package.ts';
import { groupBy, isProduct, versionKey } from './package-kinds.ts';
import { compareVersions, parseVersion } from './version.ts';
import {
  highestFirst,
  isPlainStyle,
  latestFirst,
  type Tag,
  usualStyle,
  type VersionTag,
  versionTags,
} from './version-tags.ts';

const STYLE_PARTS = /^(.+?)((?:--|[-_@/=]+)v?\{version\})$/;

/** A workspace's version tags, by whose they are. Each list has the highest version first. */
export interface WorkspaceTags {
  /** The tags that name a package, by its name or its folder. */
  named: Map<Package, VersionTag[]>;
  /** Those that name none, such as `v1.0.0`. */
  plain: VersionTag[];
  /** The packages with no later tag of their own whose version the plain tags hold. */
  onPlainTags: Package[];
}

export function sortWorkspaceTags(packages: readonly Package[], tags: readonly Tag[]): WorkspaceTags {
  const all = versionTags(tags);
  const ownersOf = ownerFinder(packages);
  const named = new Map<Package, VersionTag[]>();
  for (const [style, own] of groupBy(all, (tag) => tag.style)) {
    for (const owner of ownersOf(style)) {
      const others = named.get(owner);
      named.set(owner, others ? highestFirst([...others, ...own]) : own);
    }
  }
  const plain = all.filter(({ style }) => isPlainStyle(style));
  return { named, plain, onPlainTags: findOnPlainTags(packages, named, plain) };
}

/** The packages whose own style the plain tags are: one, or several that inherit one version. */
export function plainTagOwners(sorted: WorkspaceTags): Package[] {
  const { onPlainTags } = sorted;
  const root = onPlainTags.find(({ directory }) => directory === '.');
  const first = root ?? onPlainTags[0];
  const owners = onPlainTags.filter((one) => first && versionKey(one) === versionKey(first));
  return root || (owners.length === onPlainTags.length && !hasLeftPlainTags(sorted)) ? owners : [];
}

/** The workspace had one version once: a package's own tags go on from the last plain one. */
export function hasLeftPlainTags({ named, plain: [last] }: WorkspaceTags): boolean {
  return [...named.values()].some((own) => {
    const lowest = own.at(-1);
    if (!last || !lowest || lowest.time < last.time || compareVersions(lowest.version, last.version) <= 0) return false;
    return lowest.version.numbers[0] === last.version.numbers[0];
  });
}

/** Each package's tag template, by name: as its latest tags are, or as most of its siblings' are. */
export function packageTagStyles(packages: readonly Package[], tags: readonly Tag[]): Map<string, string> {
  const templates = tagTemplates(packages, sortWorkspaceTags(packages, tags));
  return new Map([...templates].map(([{ name }, template]) => [name, template]));
}

export function tagTemplates(packages: readonly Package[], sorted: WorkspaceTags): Map<Package, string> {
  const owners = new Set(plainTagOwners(sorted));
  const own = packages.map((one) => {
    const byTime = latestFirst((owners.has(one) ? sorted.plain : sorted.named.get(one)) ?? []);
    return byTime[0] && toTemplate(usualStyle(byTime[0], byTime), one);
  });
  const general = own.flatMap((template) => (template && /\{(name|folder)\}/.test(template) ? template : []));
  const [usual = '{name}@{version}'] = groupBy(general, (template) => template).keys();
  return new Map(packages.map((one, index) => [one, own[index] ?? usual]));
}

/** Fills in all but `{version}`. The root's folder is named by whoever clones it, so its name stands in. */
export function styleOf(template: string, one: Package): string {
  return template.replaceAll('{name}', one.name).replaceAll('{folder}', folderOf(one));
}

function folderOf({ name, directory }: Package): string {
  return posix.basename(directory === '.' ? name : directory);
}

function toTemplate(style: string, one: Package): string {
  const [, label, rest] = STYLE_PARTS.exec(style) ?? [];
  if (label === one.name) return `{name}${rest}`;
  return label === folderOf(one) ? `{folder}${rest}` : style;
}

/** A full name comes before a folder, and a package that is published before its namesakes. */
function ownerFinder(packages: readonly Package[]): (style: string) => Package[] {
  const normal = (label: string): string => label.toLowerCase().replaceAll('_', '-');
  const labels: ((one: Package) => string)[] = [
    ({ name }) => name,
    ({ name }) => name.replace(/^@/, '').replace('/', '-'),
    ({ directory }) => directory,
    folderOf,
    ({ name }) => posix.basename(name),
  ];
  const versioned = packages.filter(({ version }) => version !== undefined);
  const indexes = labels.map((labelOf) => once(() => groupBy(versioned, (one) => normal(labelOf(one)))));
  return (style) => {
    const label = normal(STYLE_PARTS.exec(style)?.[1] ?? '');
    const found: Package[] = [];
    for (const index of label === '' ? [] : indexes)
      if (!found.some(isProduct)) found.push(...(index().get(label) ?? []));
    const owner = found.find(isProduct) ?? found[0];
    return [...new Set(found)].filter(({ directory }) => directory === owner?.directory);
  };
}

function findOnPlainTags(
  packages: readonly Package[],
  named: WorkspaceTags['named'],
  plain: readonly VersionTag[],
): Package[] {
  const [latest] = latestFirst(plain);
  if (!latest) return [];
  const isLater = (one: Package, { time, version }: VersionTag): boolean =>
    time > latest.time || (time === latest.time && compareVersions(version, one.version ?? '') >= 0);
  const free = packages.filter((one) => isProduct(one) && !named.get(one)?.some((tag) => isLater(one, tag)));
  const ends = [latest, ...plain.slice(0, 1)];
  const exact = free.filter((one) => ends.some(({ version }) => compareVersions(version, one.version ?? '') === 0));
  if (exact.length > 0) return exact;
  // The files have gone on to the next version, or hold a placeholder.
  const untagged = free.filter((one) => !named.has(one));
  const ahead = untagged.filter(({ version = '' }) => {
    const gap = (parseVersion(version)?.numbers[0] ?? 0) - (latest.version.numbers[0] ?? 0);
    return compareVersions(version, latest.version) > 0 && gap <= 1;
  });
  return ahead.length > 0 ? ahead : untagged.filter(({ directory }) => directory === '.');
}
