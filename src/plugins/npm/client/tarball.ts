import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { parseTar } from 'nanotar';
import { isRecord } from '../../../system/json.ts';
import { Problem } from '../../../system/problem.ts';

export interface Tarball {
  path: string;
  /** As a registry's `dist` has them. */
  shasum: string;
  integrity: string;
  manifest: Record<string, unknown>;
}

/** Empties a folder, lets `pack` write tarballs into it, and reads those. */
export async function packInto(folder: string, pack: () => Promise<void>): Promise<Tarball[]> {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  await pack();
  return readdirSync(folder).flatMap((name) => (name.endsWith('.tgz') ? readTarball(join(folder, name)) : []));
}

function readTarball(path: string): Tarball {
  const bytes = readFileSync(path);
  const [entry] = parseTar(new Uint8Array(gunzipSync(bytes)), {
    filter: (file) => file.name === 'package/package.json',
  });
  const manifest: unknown = entry && JSON.parse(entry.text.trimStart());
  if (!isRecord(manifest)) throw new Problem(`${path} has no package.json`);
  return {
    path,
    shasum: createHash('sha1').update(bytes).digest('hex'),
    integrity: `sha512-${createHash('sha512').update(bytes).digest('base64')}`,
    manifest,
  };
}
