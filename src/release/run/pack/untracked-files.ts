import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import picomatch from 'picomatch';
import type { Repository } from '../../../git/repository.ts';
import type { Artifact, PackageContents, Packing, Project } from '../../../plugins/kit/plugin.ts';
import { globPattern, isWithin, pathFrom } from '../../../system/paths.ts';
import { Problem } from '../../../system/problem.ts';
import { listSome } from '../../../system/words.ts';
import { looksLikeCredential } from './credential-files.ts';

interface UntrackedFile {
  /** Inside its package. */
  path: string;
  source: string;
  contents: PackageContents;
}

// What a package bundles of its dependencies is as their authors published it.
const BUNDLED = /(^|\/)node_modules\//;

export function contentsOf({ id, path, contents }: Artifact): PackageContents {
  return (
    contents ?? { label: id, directory: dirname(path), files: [{ path: basename(path), size: statSync(path).size }] }
  );
}

export function sourcesOf(contents: PackageContents): UntrackedFile[] {
  return contents.files.flatMap(({ path, source = join(contents.directory, path) }) =>
    source === false || BUNDLED.test(path) ? [] : { path, source, contents },
  );
}

/** The packed files that git does not track, less those that `allowFiles` names. Outside git, that is all of them. */
export async function findUntracked(
  { repository, directory }: Project,
  packages: readonly PackageContents[],
  { allowFiles = [] }: Packing,
): Promise<UntrackedFile[]> {
  const listing = await repository?.git.output(['ls-files', '-z', '--full-name', '--recurse-submodules', '--', ':/']);
  const tracked = new Set(listing?.split('\0'));
  const isAllowed = picomatch(
    allowFiles.map((glob) => globPattern(glob)).flatMap((glob) => [glob, `${glob.replace(/\/$/, '')}/**`]),
    { dot: true },
  );
  return packages
    .flatMap(sourcesOf)
    .filter(({ source }) => !repository || !tracked.has(pathFrom(repository.root, source)))
    .filter(({ path, source }) => !isAllowed(path) && !isAllowed(pathFrom(directory, source)));
}

export function refuseCredentials(untracked: readonly UntrackedFile[]): void {
  const found = untracked.filter(({ path, source }) => looksLikeCredential(path, source));
  if (found.length === 0) return;
  const labels = listSome([...new Set(found.map(({ contents }) => contents.label))]);
  const paths = [...new Set(found.map(({ path }) => path))];
  throw new Problem(
    `${labels} would publish what git does not track and looks like a credential: ${paths.join(', ')}`,
    {
      advice: `Move it away, or leave it out of the package. If it is meant to be public, list it in "allowFiles" on this entry of the config, such as ["${paths[0]}"].`,
    },
  );
}

/** A warning that names the untracked files that are neither build output nor in the last published version. */
export async function describeStrayFiles(
  { repository }: Project,
  untracked: readonly UntrackedFile[],
  releaseBeganMs: number,
): Promise<string | undefined> {
  if (!repository) return undefined;
  const older = untracked.filter(
    ({ source }) =>
      isWithin(repository.root, source) &&
      (statSync(source, { throwIfNoEntry: false })?.ctimeMs ?? releaseBeganMs) < releaseBeganMs,
  );
  const ignored = await ignoredFolders(repository, older);
  const doubtful = older.filter(({ source }) => !ignored.has(dirname(source)));
  const lists = await Promise.all(
    [...new Set(doubtful.map(({ contents }) => contents))].map(async (contents) => {
      const published = new Set(await contents.publishedFiles?.().catch(() => undefined));
      const paths = doubtful
        .filter((one) => one.contents === contents && !published.has(one.path))
        .map(({ path }) => path);
      return paths.length > 0 ? `${contents.label} holds files that git does not track: ${listSome(paths)}` : [];
    }),
  );
  return lists.flat().join('; ') || undefined;
}

/** A folder that git ignores whole, such as dist, holds build output. */
async function ignoredFolders({ git, root }: Repository, files: readonly UntrackedFile[]): Promise<Set<string>> {
  const folders = [...new Set(files.map(({ source }) => dirname(source)))].filter((folder) => folder !== root);
  if (folders.length === 0) return new Set();
  const { stdout } = await git.run(['check-ignore', '-z', '--stdin'], { input: folders.join('\0') });
  return new Set(stdout.split('\0'));
}
