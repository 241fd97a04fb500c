import lt from 'semver/functions/lt.js';
import rcompare from 'semver/functions/rcompare.js';
import valid from 'semver/functions/valid.js';
import type { PackageContents, PackagedFile } from '../../kit/plugin.ts';
import type { Upload } from '../context.ts';

export function contentsOf(upload: Upload, files: PackagedFile[]): PackageContents {
  // They only shorten a list of new files, so a registry that does not give them stops nothing.
  const publishedFiles = (): Promise<string[] | undefined> => filesOfLastVersion(upload).catch(() => undefined);
  return { label: upload.id, directory: upload.folder, files, publishedFiles };
}

async function filesOfLastVersion({ route, version, name }: Upload): Promise<string[] | undefined> {
  const { registry } = await route();
  const { versions = {} } = (await registry.packument(undefined, 0)) ?? {};
  const [last = ''] = Object.keys(versions)
    .filter((other) => valid(other) && lt(other, version))
    .sort(rcompare);
  const published = versions[last];
  const bytes = published && (await registry.download(published));
  if (!bytes) return undefined;
  const { readTarball } = await import('../client/tarball.ts');
  return (await readTarball(bytes, `${name}@${last}`)).files.map(({ path }) => path);
}
