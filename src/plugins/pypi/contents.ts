import { existsSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { compareVersions } from '../../versioning/version.ts';
import type { ArchivedFile } from '../kit/archive.ts';
import type { PackageContents, PackagedFile } from '../kit/plugin.ts';
import type { PypiContext } from './context.ts';
import { type Distribution, filesIn, isWheel } from './distribution.ts';
import type { PythonProject } from './python-project.ts';
import { listAllFiles } from './simple-index.ts';
import { sourceRoots } from './version-file.ts';

const GENERATED = /^PKG-INFO$|\.egg-info\/|^[^/]+\.dist-info\/(?!licenses\/)/;
/** What a build backend writes, where the project has no such file. */
const BUILT = /^setup\.(cfg|py)$|^pyproject\.toml\.orig$|\.(so|pyd|dll|dylib|exe|pth)$|\.data\/scripts\//;
/** A wheel's folders that the project does not have. */
const WHEEL_FOLDER = /^[^/]+\.(dist-info\/licenses|data\/\w+)\//;

/** The absolute paths of the repository's files, by file name. */
export type TrackedFiles = ReadonlyMap<string, readonly string[]>;

export async function readTrackedFiles({ project: { repository } }: PypiContext): Promise<TrackedFiles> {
  const byName = new Map<string, string[]>();
  if (!repository) return byName;
  const listing = await repository.git.output(['ls-files', '-z', '--full-name', '--recurse-submodules', '--', ':/']);
  for (const path of listing.split('\0')) {
    const paths = byName.get(posix.basename(path)) ?? [];
    paths.push(join(repository.root, path));
    byName.set(posix.basename(path), paths);
  }
  return byName;
}

export function contentsOf(
  { repository }: PypiContext,
  python: PythonProject,
  { fileName, files, metadata }: Distribution,
  tracked: TrackedFiles,
): PackageContents {
  const roots = isWheel(fileName) ? sourceRoots(python) : [python.directory];
  return {
    label: fileName,
    directory: python.directory,
    files: files.map((file) => ({ path: file.path, size: file.size, source: sourceOf(file, roots, tracked) })),
    async publishedFiles() {
      const last = (await listAllFiles(repository(), metadata.all('name').join('')))
        .filter(({ name }) => isWheel(name) === isWheel(fileName))
        .toSorted((one, other) => compareVersions(one.version, other.version))
        .at(-1);
      return last && (await filesIn(last.name, await last.download())).map(({ path }) => path);
    },
  };
}

/** A backend may take a file from anywhere, so one that is in none of the usual places is known by its name and size. */
function sourceOf(
  { path, size }: ArchivedFile,
  roots: readonly string[],
  tracked: TrackedFiles,
): PackagedFile['source'] {
  if (GENERATED.test(path)) return false;
  const usual = roots.map((root) => join(root, path.replace(WHEEL_FOLDER, ''))).filter((source) => existsSync(source));
  const hasSize = (source: string): boolean => statSync(source, { throwIfNoEntry: false })?.size === size;
  const found = usual.find(hasSize) ?? usual[0] ?? tracked.get(posix.basename(path))?.find(hasSize);
  return found ?? (BUILT.test(path) ? false : undefined);
}
