import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { tomlValue } from '../../edits/toml.ts';
import { withScratchFolder } from '../../system/scratch-folder.ts';
import { type ArchivedFile, readArchive, withoutTopFolder } from '../kit/archive.ts';
import type { CheckContext, PackageContents, PackagedFile } from '../kit/plugin.ts';
import { isAtLeast } from '../kit/tool-version.ts';
import type { CargoContext } from './context.ts';
import { folderOf, packageKey } from './manifest.ts';
import { downloadCrate, publishedEntries } from './registry-index.ts';
import { type CrateRelease, labelOf } from './releases.ts';

/** Cargo writes these itself. */
const GENERATED = ['Cargo.toml', 'Cargo.lock', '.cargo_vcs_info.json'];
const LOWEST_CARGO_FOR_EXCLUDE_LOCKFILE = '1.87.0';

export async function readCrateFile(path: string, isWanted?: (path: string) => boolean): Promise<ArchivedFile[]> {
  return withoutTopFolder(await readArchive(basename(path), readFileSync(path), isWanted));
}

export function contentsOf(
  cargoContext: CargoContext,
  release: CrateRelease,
  files: readonly ArchivedFile[],
): PackageContents {
  return {
    label: labelOf(release),
    directory: release.crate.directory,
    files: files.map(({ path, size }) => ({ path, size, source: sourceOf(cargoContext, release, path) })),
    async publishedFiles() {
      const registry = cargoContext.registryOf(release);
      const last = (await publishedEntries(registry, release.crate.name)).at(-1);
      const bytes = last && (await downloadCrate(registry, last));
      return bytes && withoutTopFolder(await readArchive(last.name, bytes)).map(({ path }) => path);
    },
  };
}

/** The paths that cargo would pack now; nothing where it cannot tell without the network or a change to Cargo.lock. */
export async function listCrate(
  cargoContext: CargoContext,
  release: CrateRelease,
  context: Pick<CheckContext, 'run'>,
): Promise<string[] | undefined> {
  const canExclude = isAtLeast(await cargoContext.installedCargo(), LOWEST_CARGO_FOR_EXCLUDE_LOCKFILE);
  const flags = ['--list', '--allow-dirty', '--locked', '--offline', ...(canExclude ? ['--exclude-lockfile'] : [])];
  const { exitCode, stdout } = await withScratchFolder((folder) =>
    context.run(cargoContext.cargo('package', [release], [...flags, '--target-dir', folder])),
  );
  if (exitCode !== 0) return undefined;
  const paths = stdout.replaceAll('\\', '/').split(/\r?\n/).filter(Boolean);
  return canExclude ? [...paths, 'Cargo.lock'] : paths;
}

export async function previewCrates(
  cargoContext: CargoContext,
  context: Pick<CheckContext, 'run'>,
): Promise<PackageContents[]> {
  const previews: PackageContents[] = [];
  for (const release of cargoContext.uploads) {
    const paths = await listCrate(cargoContext, release, context);
    const sizeOf = (path: string): number =>
      statSync(sourceOf(cargoContext, release, path) || join(release.crate.directory, path), { throwIfNoEntry: false })
        ?.size ?? 0;
    if (paths)
      previews.push(
        contentsOf(
          cargoContext,
          release,
          paths.map((path) => ({ path, size: sizeOf(path) })),
        ),
      );
  }
  return previews;
}

/** The project's files in which two packings of one crate differ. */
export async function differingFiles(onePath: string, otherPath: string): Promise<string[]> {
  const read = async (path: string): Promise<Map<string, Buffer | undefined>> =>
    new Map((await readCrateFile(path, () => true)).map((file) => [file.path, file.bytes]));
  const [one, other] = [await read(onePath), await read(otherPath)];
  return [...new Set([...one.keys(), ...other.keys()])].filter((path) => {
    const theirs = other.get(path);
    return !GENERATED.includes(path) && !(theirs && one.get(path)?.equals(theirs));
  });
}

function sourceOf({ workspace }: CargoContext, { crate }: CrateRelease, path: string): PackagedFile['source'] {
  if (GENERATED.includes(path)) return false;
  if (path === 'Cargo.toml.orig') return crate.manifest.file.path;
  const own = join(crate.directory, path);
  if (existsSync(own)) return own;
  // Cargo copies a readme or a licence from outside the crate to its top.
  const copied = ['readme', 'license-file'].map((key) => {
    const place = packageKey(crate.manifest, workspace.root, key);
    return resolve(folderOf(place[0]), String(tomlValue(...place)));
  });
  return copied.find((source) => basename(source) === path) ?? own;
}
