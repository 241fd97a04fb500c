import { basename } from 'node:path';
import { pathFrom } from '../../system/paths.ts';
import { Problem } from '../../system/problem.ts';
import { listSome } from '../../system/words.ts';
import type { Artifact, PackageContents, Packing, WorkContext } from '../kit/plugin.ts';
import { findAssets } from './assets.ts';
import type { ForgeContext } from './context.ts';
import type { Asset, Fingerprint } from './releases.ts';

/** Finds the assets, which stay where they lie in the project. The core hashes them. */
export function assetPacking(forgeContext: ForgeContext): Packing {
  return {
    title: `find the assets for ${forgeContext.forge.title}`,
    allowFiles: forgeContext.options.allowFiles,
    pack: (context) => collectAssets(forgeContext, context),
    preview: () => previewAssets(forgeContext),
  };
}

/** The packed assets of one tag's release, with their bytes verified. */
export async function packedAssets(context: WorkContext, tag: string): Promise<Asset[]> {
  return ofTag(await context.artifacts(), tag).map(({ name, path, size, sha256 }) => {
    return { tag, name, label: basename(path), path, size, sha256 };
  });
}

/** What the journal knows of them. */
export function assetChecksums(context: WorkContext, tag: string): (Fingerprint & { earlierSha256: string[] })[] {
  return ofTag(context.checksums(), tag);
}

async function collectAssets(forgeContext: ForgeContext, context: WorkContext): Promise<Artifact[]> {
  const artifacts: Artifact[] = [];
  for (const target of forgeContext.targets) {
    const { files, unmatched } = await findAssets(forgeContext, target);
    if (unmatched.length > 0) {
      const message = `no file matches ${listSome(unmatched)}`;
      // In a workspace, not every package has every asset.
      if (target.name) context.note(`${target.name}: ${message}`);
      else throw new Problem(message, { advice: 'Build the assets, or fix "assets" in the config.' });
    }
    for (const { tag, name, path } of files) artifacts.push({ id: `${tag}/${name}`, path });
  }
  return artifacts;
}

async function previewAssets(forgeContext: ForgeContext): Promise<PackageContents[]> {
  const { directory } = forgeContext.project;
  const previews: PackageContents[] = [];
  for (const target of forgeContext.targets) {
    const found = await findAssets(forgeContext, target);
    const files = found.files.map(({ path, size }) => ({ path: pathFrom(directory, path), size }));
    if (files.length > 0) previews.push({ label: `the assets of ${target.tag}`, directory, files });
  }
  return previews;
}

// A tag may have slashes, and an asset's name has none.
function ofTag<Item extends { id: string }>(items: readonly Item[], tag: string): (Item & { name: string })[] {
  return items.flatMap((item) => {
    const slash = item.id.lastIndexOf('/');
    return item.id.slice(0, slash) === tag ? [{ ...item, name: item.id.slice(slash + 1) }] : [];
  });
}
