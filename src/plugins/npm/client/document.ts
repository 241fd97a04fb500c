import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import PackageJson from '@npmcli/package-json';
import { isWithin } from '../../../system/paths.ts';
import { withScratchFolder } from '../../../system/scratch-folder.ts';
import { section, text } from '../settings/translate.ts';
import { digestOf, type Tarball } from './tarball.ts';

export interface Publication {
  name: string;
  version: string;
  bytes: Buffer;
  tarball: Tarball;
  /** The folder that was packed. */
  folder: string;
  registryUrl: string;
  distTag: string;
  access: string | undefined;
  gitHead: string | undefined;
  npmVersion: string | undefined;
}

/** The body of a publish request. npm's own library for this would load Sigstore, which takes longer than the upload. */
export async function publishDocument(publication: Publication): Promise<object> {
  const { name, version, bytes, tarball, distTag, access, gitHead, npmVersion } = publication;
  const manifest = await completeManifest(publication);
  const file = `${name}-${version}.tgz`;
  const { host, pathname } = new URL(`${name}/-/${file}`, publication.registryUrl);
  const record = {
    ...manifest,
    version,
    gitHead: tarball.manifest.gitHead ?? gitHead,
    _id: `${name}@${version}`,
    _nodeVersion: process.versions.node,
    _npmVersion: npmVersion,
    dist: {
      ...section(manifest, 'dist'),
      integrity: `sha512-${createHash('sha512').update(bytes).digest('base64')}`,
      shasum: digestOf(bytes, 'sha1'),
      // npm writes http here for every registry. Clients fetch with the registry's own protocol.
      tarball: `http://${host}${pathname}`,
    },
  };
  return {
    _id: name,
    name,
    description: manifest.description,
    'dist-tags': { [distTag]: version },
    versions: { [version]: record },
    access: access ?? null,
    _attachments: {
      [file]: { content_type: 'application/octet-stream', data: bytes.toString('base64'), length: bytes.length },
    },
  };
}

/** npm's library fills in the readme, authors, types, bins and man pages from a folder, so it is given one. */
function completeManifest({ tarball, folder }: Publication): Promise<Record<string, unknown>> {
  return withScratchFolder(async (scratch) => {
    for (const path of pathsThatNpmReads(tarball)) {
      if (!isWithin(scratch, join(scratch, path))) continue;
      mkdirSync(dirname(join(scratch, path)), { recursive: true });
      writeFileSync(join(scratch, path), tarball.texts.get(path) ?? '');
    }
    // npm reads it even where it does not pack it.
    if (!tarball.texts.has('AUTHORS') && existsSync(join(folder, 'AUTHORS'))) {
      writeFileSync(join(scratch, 'AUTHORS'), readFileSync(join(folder, 'AUTHORS')));
    }
    return (await (await PackageJson.fix(scratch)).prepare()).content;
  });
}

function pathsThatNpmReads({ files, manifest }: Tarball): string[] {
  const { bin, man } = section(manifest, 'directories');
  const main = posix.parse(text(manifest.main) ?? 'index.js');
  const types = posix.join(main.dir, `${main.name}.d.ts`);
  const folders = [bin, man].flatMap((folder) => text(folder) ?? []);
  const isInFolder = (path: string): boolean => folders.some((one) => !posix.relative(one, path).startsWith('..'));
  return files
    .map(({ path }) => path)
    .filter(
      (path) =>
        /^(package\.json|README[^/]*|AUTHORS|server\.js|[^/]+\.gyp)$/i.test(path) || path === types || isInFolder(path),
    );
}
