import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { basename, relative, resolve } from 'node:path';
import { fillTemplate } from '../../config/template.ts';
import { chunksOf } from '../../system/http/body.ts';
import { Problem } from '../../system/problem.ts';
import type { Asset, AssetFile, Forge, Tagged } from './forge.ts';
import type { ForgeOptions } from './options.ts';

export interface FoundAssets {
  files: AssetFile[];
  /** The patterns that match no file. */
  unmatched: string[];
}

/** The files that a target's release gets, from the target's own folder. Throws where the forge would refuse one. */
export async function findAssets(
  forge: Forge,
  { assets = [] }: ForgeOptions,
  project: string,
  { directory, version, tag, name }: Tagged,
): Promise<FoundAssets> {
  const patterns = [assets].flat().map((pattern) => fillTemplate(pattern, { version, tag, name }));
  const cwd = resolve(project, directory);
  const ignore = patterns.filter((pattern) => pattern.startsWith('!')).map((pattern) => pattern.slice(1));
  const paths = new Set<string>();
  const unmatched: string[] = [];
  for (const pattern of patterns.filter((one) => !one.startsWith('!'))) {
    // A path such as `app (x64).zip` is no glob.
    const matches = isFile(resolve(cwd, pattern))
      ? [resolve(cwd, pattern)]
      : await (await import('tinyglobby')).glob(pattern, { cwd, ignore, absolute: true });
    if (matches.length === 0) unmatched.push(pattern);
    for (const match of matches.sort()) paths.add(resolve(match));
  }
  const files = [...paths].map((path) => {
    const label = basename(path);
    return { path, label, name: forge.assetName(label), size: statSync(path).size };
  });
  refuseUnfit(forge, files, project);
  return { files, unmatched };
}

export async function withDigest(file: AssetFile, signal: AbortSignal): Promise<Asset> {
  const hash = createHash('sha256');
  for await (const chunk of chunksOf(file)) {
    signal.throwIfAborted();
    hash.update(chunk);
  }
  return { ...file, sha256: hash.digest('hex') };
}

/** A name that GitHub and GitLab store as it is. A resume could not find a file that the forge had renamed. */
export function plainName(name: string): string {
  const plain = name
    .normalize('NFKD')
    .replace(/\p{Mark}/gu, '')
    .replace(/[^\w+-]+/g, '.')
    .replace(/\.$/, '');
  return /^(\.|$)/.test(plain) ? `default${plain}` : plain;
}

function refuseUnfit({ title, assetSizes }: Forge, files: readonly AssetFile[], project: string): void {
  const byName = new Map<string, string>();
  for (const { name, path, size } of files) {
    const shown = relative(project, path);
    const twin = byName.get(name.toLowerCase());
    const advice = 'or leave it out with a pattern that starts with ! in "assets".';
    if (twin) {
      throw new Problem(`${twin} and ${shown} would both be the asset ${name}.`, { advice: `Rename one, ${advice}` });
    }
    if (assetSizes && (size < assetSizes.least || size > assetSizes.most)) {
      throw new Problem(`${shown} has ${size} bytes, and ${title} takes ${assetSizes.least} to ${assetSizes.most}.`, {
        advice: `Fix it, ${advice}`,
      });
    }
    byName.set(name.toLowerCase(), shown);
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    // A glob need not be a possible path.
    return false;
  }
}
