import { posix } from 'node:path';
import type { DeclaredChanges, FoundVersion, PackageSet, VersionScheme } from '../../../plugins/kit/plugin.ts';
import { withSuggestion } from '../../../system/nearest.ts';
import { Problem } from '../../../system/problem.ts';
import { groupBy, isProduct, packageMatcher } from '../../../versioning/package-kinds.ts';
import type { PlacedPackage } from '../../../versioning/plan/input.ts';
import type { LoadedEntry } from '../../project/loaded-entry.ts';
import type { LoadedProject } from '../../project/loaded-project.ts';

/** Gives nothing where there is no registry, and throws where it cannot tell. */
export type AskRegistry = () => Promise<string[] | undefined>;

export interface SourcePackage extends PlacedPackage {
  set: PackageSet;
  isIgnored: boolean;
  published: AskRegistry;
}

/** What the plugins say of the project. */
export interface Sources {
  /** The versions outside workspaces. */
  files: FoundVersion[];
  /** The schemes and registries of the entries that hold those. */
  schemes: VersionScheme[];
  registries: AskRegistry[];
  /** Missing where no entry has a workspace. One independent workspace makes the whole release so. */
  mode: PackageSet['mode'] | undefined;
  packages: SourcePackage[];
  declared: DeclaredChanges | undefined;
  hasUnreleasedNotes(directory: string): Promise<boolean>;
}

/** With `lenient`, a version file that cannot be read is passed over, for the checks to report beside all the others. */
export async function readSources({ config, project }: LoadedProject, { lenient = false } = {}): Promise<Sources> {
  const read = async (entry: LoadedEntry) => {
    const { plugin, options } = entry;
    const [files = [], set, declared] = await Promise.all([
      plugin.currentVersions?.(options, project).catch((error: unknown) => (lenient ? [] : Promise.reject(error))),
      plugin.packages?.(options, project),
      plugin.changes?.(options, project),
    ]);
    const published = async (directory?: string) => plugin.publishedVersions?.(options, project, directory);
    return { files, set, declared, published, scheme: plugin.scheme };
  };
  const found = await Promise.all(config.entries.map(read));
  const declared = found.find((one) => one.declared)?.declared;
  const packages = found.flatMap(({ set, scheme, published }): SourcePackage[] => {
    if (!set) return [];
    const matchers = [packageMatcher(set.ignore), packageMatcher(declared?.ignore)];
    const nested = nestedFolders(set.packages.map(({ directory }) => directory));
    return set.packages.map((one) => ({
      ...one,
      set,
      scheme,
      nested: nested.get(one.directory),
      isIgnored: matchers.some((matches) => matches(one)),
      published: () => published(one.directory),
    }));
  });
  if (packages.length > 0) refuseUnknownNames(declared, packages);
  const lone = found.filter(({ set }) => !set);
  const modes = found.flatMap(({ set }) => set?.mode ?? []);
  return {
    files: found.flatMap(({ files }) => files),
    schemes: lone.flatMap(({ scheme }) => scheme ?? []),
    registries: lone.map(({ published }) => published),
    mode: (['independent', 'shared', 'fixed'] as const).find((mode) => modes.includes(mode)),
    packages,
    declared,
    async hasUnreleasedNotes(directory) {
      const asked = config.entries.map(({ plugin, options }) =>
        plugin.hasUnreleasedNotes?.(options, project, directory),
      );
      return (await Promise.all(asked)).includes(true);
    },
  };
}

/** Of fixtures with one name, or a fixture with a real package's name, only the likeliest can be meant. */
export function withoutNamesakes(packages: readonly SourcePackage[]): SourcePackage[] {
  const byName = groupBy(packages, ({ name }) => name);
  const rank = (one: SourcePackage): number => (one.isIgnored ? 0 : 2) + (isProduct(one) ? 2 : Number(!one.isPrivate));
  return packages.filter((one) => {
    const namesakes = byName.get(one.name)?.filter(({ set }) => set === one.set) ?? [];
    return namesakes.toSorted((first, second) => rank(second) - rank(first))[0] === one;
  });
}

function refuseUnknownNames(declared: DeclaredChanges | undefined, packages: readonly SourcePackage[]): void {
  const names = new Set(packages.map(({ name }) => name));
  for (const { file, bumps } of declared?.changes ?? []) {
    const unknown = Object.keys(bumps).find((name) => !names.has(name));
    if (unknown === undefined) continue;
    throw new Problem(
      withSuggestion(`${file} names "${unknown}", which is not in the workspace.`, unknown, [...names]),
      {
        advice: 'Correct the name, or delete the file.',
      },
    );
  }
}

function nestedFolders(directories: readonly string[]): Map<string, string[]> {
  const folders = new Set(directories);
  const nested = new Map<string, string[]>();
  for (const folder of folders) {
    let above = posix.dirname(folder);
    while (!folders.has(above) && above !== posix.dirname(above)) above = posix.dirname(above);
    if (above === folder || !folders.has(above)) continue;
    const inside = nested.get(above) ?? [];
    inside.push(folder);
    nested.set(above, inside);
  }
  return nested;
}
