import { Git } from '../../git/git.ts';
import { networkOptions } from '../../git/remote.ts';
import { Problem } from '../../system/problem.ts';
import { withScratchFolder } from '../../system/scratch-folder.ts';
import { jsonOf, lookUp } from '../kit/registry-lookup.ts';
import { type CargoRegistry, loginAdvice } from './registry.ts';

const SPARSE = 'sparse+';

/** The SHA-256 of a crate's version in the registry; nothing where the registry does not show it. */
export async function publishedChecksum(
  registry: CargoRegistry,
  crate: string,
  version: string,
): Promise<string | undefined> {
  const read = registry.index.startsWith(SPARSE) ? readSparse : readGit;
  const lines = (await read(registry, pathOf(crate.toLowerCase()))).split('\n').filter((line) => line.trim());
  // Versions that differ only in their build part are one version to a registry.
  const plain = (text: unknown): string => String(text).replace(/\+.*/, '');
  const entry = lines
    .map((body) => jsonOf({ body }, registry.index))
    .find(({ vers }) => plain(vers) === plain(version));
  return entry && String(entry.cksum);
}

async function readSparse(registry: CargoRegistry, path: string): Promise<string> {
  const base = registry.index.slice(SPARSE.length).replace(/\/*$/, '/');
  const access = { authorization: registry.token, loginAdvice: loginAdvice(registry) };
  const page = await lookUp(base + path, access);
  // A wrong address has no such page either.
  if (page || (await lookUp(`${base}config.json`, access))) return page?.body.toString() ?? '';
  throw new Problem(`${base} is not a Cargo index: it has no config.json`, {
    advice: `Fix the index of the registry ${registry.name}.`,
  });
}

function readGit({ index }: CargoRegistry, path: string): Promise<string> {
  return withScratchFolder(async (folder) => {
    const git = new Git(folder);
    await git.output(['clone', '--quiet', '--bare', '--depth=1', '--', index, '.'], networkOptions());
    const inClone = (...args: string[]): Promise<string> => git.output(['--git-dir=.', ...args]);
    return (await inClone('ls-tree', 'HEAD', path)) === '' ? '' : inClone('cat-file', 'blob', `HEAD:${path}`);
  });
}

function pathOf(name: string): string {
  if (name.length <= 2) return `${name.length}/${name}`;
  return name.length === 3 ? `3/${name.charAt(0)}/${name}` : `${name.slice(0, 2)}/${name.slice(2, 4)}/${name}`;
}
