import { statSync } from 'node:fs';
import { basename, relative, resolve } from 'node:path';
import { fillTemplate } from '../../config/template.ts';
import { globPattern } from '../../system/paths.ts';
import { Problem } from '../../system/problem.ts';
import type { Target } from '../kit/plugin.ts';
import type { ForgeContext } from './context.ts';
import type { Forge } from './forge.ts';
import type { AssetFile, TaggedRelease } from './releases.ts';

export interface FoundAssets {
  files: AssetFile[];
  /** The patterns that match no file. */
  unmatched: string[];
}

/** The files that a release gets, from the folders of its targets. Throws where the forge would refuse one. */
export async function findAssets(
  { forge, options, project }: ForgeContext,
  { tag, targets }: TaggedRelease,
): Promise<FoundAssets> {
  const patterns = [options.assets ?? []].flat();
  const found = await Promise.all(targets.map((target) => matchPatterns(patterns, project.directory, target)));
  const files = [...new Set(found.flatMap(({ paths }) => paths))].map((path) => {
    const label = basename(path);
    return { tag, path, label, name: forge.assetName(label), size: statSync(path).size };
  });
  refuseInvalidAssets(forge, files, project.directory);
  return { files, unmatched: [...new Set(found.flatMap(({ unmatched }) => unmatched))] };
}

async function matchPatterns(
  templates: readonly string[],
  project: string,
  { directory, version, tag, name }: Target,
): Promise<{ paths: string[]; unmatched: string[] }> {
  const patterns = templates.map((pattern) => fillTemplate(pattern, { version, tag, name }));
  const cwd = resolve(project, directory);
  const ignore = patterns.filter((pattern) => pattern.startsWith('!')).map((pattern) => globPattern(pattern.slice(1)));
  const paths: string[] = [];
  const unmatched: string[] = [];
  for (const pattern of patterns.filter((one) => !one.startsWith('!'))) {
    // A path such as `app (x64).zip` is no glob.
    const matches = isFile(resolve(cwd, pattern))
      ? [resolve(cwd, pattern)]
      : await (await import('tinyglobby')).glob(globPattern(pattern), { cwd, ignore, absolute: true });
    if (matches.length === 0) unmatched.push(pattern);
    for (const match of matches.sort()) paths.push(resolve(match));
  }
  return { paths, unmatched };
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

function refuseInvalidAssets({ title, assetSizes }: Forge, files: readonly AssetFile[], project: string): void {
  const byName = new Map<string, string>();
  for (const { name, path, size } of files) {
    const shown = relative(project, path);
    const sameName = byName.get(name.toLowerCase());
    const advice = 'or leave it out with a pattern that starts with ! in "assets".';
    if (sameName) {
      throw new Problem(`${sameName} and ${shown} would both be the asset ${name}.`, {
        advice: `Rename one, ${advice}`,
      });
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
