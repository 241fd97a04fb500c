import { Git } from '../../git/git.ts';
import { networkOptions } from '../../git/remote.ts';
import { Problem } from '../../system/problem.ts';
import { withScratchFolder } from '../../system/scratch-folder.ts';
import { jsonOf, lookUp } from '../kit/registry-lookup.ts';
import { type CargoRegistry, loginAdvice } from './registry.ts';

/** One version of a crate in an index. */
export interface IndexEntry {
  /** As its first upload spelled it. */
  name: string;
  version: string;
  sha256: string;
}

const SPARSE = 'sparse+';

export function isSparse({ index }: CargoRegistry): boolean {
  return index.startsWith(SPARSE);
}

/** In the order of their upload. */
export async function publishedEntries(registry: CargoRegistry, crate: string): Promise<IndexEntry[]> {
  const name = crate.toLowerCase();
  const page = await readIndexFile(registry, `${prefixOf(name)}/${name}`);
  // A wrong address has no such page either.
  if (page === undefined && isSparse(registry)) await indexConfig(registry);
  return (page ?? '')
    .split('\n')
    .filter((line) => line.trim())
    .map((body) => jsonOf({ body }, registry.index))
    .map((entry) => ({ name: String(entry.name), version: String(entry.vers), sha256: String(entry.cksum) }));
}

/** Versions that differ only in their build part are one version to a registry. */
export function findVersion(entries: readonly IndexEntry[], version: string): IndexEntry | undefined {
  const plain = (text: string): string => text.replace(/\+.*/, '');
  return entries.find((entry) => plain(entry.version) === plain(version));
}

export async function indexConfig(registry: CargoRegistry): Promise<Record<string, unknown>> {
  const body = await readIndexFile(registry, 'config.json');
  if (body !== undefined) return jsonOf({ body }, registry.index);
  throw new Problem(`${registry.index} is not a Cargo index: it has no config.json`, {
    advice: `Fix the index of the registry ${registry.name}.`,
  });
}

/** From the address that the index's `dl` gives, as "Registry Index" in the Cargo Book describes it. */
export async function downloadCrate(
  registry: CargoRegistry,
  { name, version, sha256 }: IndexEntry,
): Promise<Buffer | undefined> {
  const config = await indexConfig(registry);
  const template = String(config.dl).includes('{') ? String(config.dl) : `${config.dl}/{crate}/{version}/download`;
  const markers = new Map([
    ['crate', name],
    ['version', version],
    ['prefix', prefixOf(name)],
    ['lowerprefix', prefixOf(name.toLowerCase())],
    ['sha256-checksum', sha256],
  ]);
  const url = template.replace(/\{([\w-]+)\}/g, (marker, key: string) => markers.get(key) ?? marker);
  return (await lookUp(url, { authorization: config['auth-required'] ? registry.token : undefined }))?.body;
}

async function readIndexFile(registry: CargoRegistry, path: string): Promise<string | undefined> {
  if (!isSparse(registry)) return readFromGit(registry.index, path);
  const base = registry.index.slice(SPARSE.length).replace(/\/*$/, '/');
  const page = await lookUp(base + path, { authorization: registry.token, loginAdvice: loginAdvice(registry) });
  return page?.body.toString();
}

function readFromGit(url: string, path: string): Promise<string | undefined> {
  return withScratchFolder(async (folder) => {
    const git = new Git(folder);
    await git.output(['clone', '--quiet', '--no-checkout', '--depth=1', '--', url, '.'], networkOptions());
    return (await git.output(['ls-tree', 'HEAD', path])) === ''
      ? undefined
      : git.output(['cat-file', 'blob', `HEAD:${path}`]);
  });
}

function prefixOf(name: string): string {
  if (name.length <= 2) return String(name.length);
  return name.length === 3 ? `3/${name.charAt(0)}` : `${name.slice(0, 2)}/${name.slice(2, 4)}`;
}
