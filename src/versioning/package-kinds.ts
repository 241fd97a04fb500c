import { globPattern } from '../system/paths.ts';
import { globMatcher } from './globs.ts';
import type { Package } from './package.ts';
import { parseVersion, type Version } from './version.ts';

const EXAMPLE_FOLDER =
  /(^|\/)_*(examples?|samples?|demos?|(test-)?fixtures?|tests?|e2e|playgrounds?|sandbox(es)?|bench(es|marks?)?|docs?|(web)?sites?|www)_*(\/|$)/i;

/** By its folder it is an example, a fixture or a site. */
export function isExample({ directory }: Pick<Package, 'directory'>): boolean {
  return EXAMPLE_FOLDER.test(directory);
}

/** It has a version, and nothing says that it is not meant for a registry. */
export function isProduct(one: Package): boolean {
  return !one.isPrivate && !isExample(one) && parseVersion(one.version) !== undefined;
}

/** `0.0.0`, `0.0.0-development` and the like stand where no version has been set. */
export function isPlaceholder(version: string | undefined): boolean {
  return parseVersion(version)?.numbers.every((number) => number === 0) ?? false;
}

/** A test for packages by names and by globs of names or folders. A pattern with `!` takes packages out again. */
export function packageMatcher(
  patterns: readonly string[] = [],
): (one: Pick<Package, 'name' | 'directory'>) => boolean {
  const matcherOf = (globs: string[]): ((one: Pick<Package, 'name' | 'directory'>) => boolean) => {
    const folders = globs.map((glob) => globPattern(glob).replace(/^\.\/(?=.)|\/+$/g, '')).filter(Boolean);
    const matches = globMatcher(folders);
    return ({ name, directory }) => folders.includes(directory) || (name !== '' && matches(name)) || matches(directory);
  };
  const isListed = matcherOf(patterns.filter((pattern) => !pattern.startsWith('!')));
  const isExcepted = matcherOf(patterns.flatMap((pattern) => (pattern.startsWith('!') ? pattern.slice(1) : [])));
  return (one) => isListed(one) && !isExcepted(one);
}

/** Packages with the same key inherit one version. */
export function versionKey({ versionFile, version }: Package): string {
  return `${versionFile} ${version}`;
}

/** The items under each key, the commonest key first. */
export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key) ?? [];
    group.push(item);
    groups.set(key, group);
  }
  return new Map([...groups].sort(([, one], [, other]) => other.length - one.length));
}

/** `1.2.0-SNAPSHOT`, `1.2.0.dev0` or `1.2.0-dev` marks the work on 1.2.0, unless the project releases such versions. */
export function isDevelopmentVersion(version: string | undefined, releases: readonly { version: Version }[]): boolean {
  const isMarked = (text: string): boolean => /[-._](snapshot|dev(elopment)?)[.]?\d*$/i.test(text);
  if (version === undefined || !isMarked(version)) return false;
  return !releases.some((release) => release.version.text === version);
}
