import type { Fingerprint, RemoteRelease, StoredAsset } from './releases.ts';

export interface AssetDifference<Ours> {
  /** Not on the forge, complete and with these bytes. */
  missing: Ours[];
  /** What has the name of a missing one. */
  conflicting: StoredAsset[];
}

export interface KnownAssets {
  /** What this release has uploaded. It supplies the digest where the forge reports none. */
  sent: readonly Fingerprint[];
  /** The digests of earlier builds from the release commit. */
  earlierBuilds: readonly { name: string; earlierSha256: readonly string[] }[];
}

export function compareAssets<Ours extends Fingerprint>(
  assets: readonly Ours[],
  { found, stored }: Pick<RemoteRelease, 'found' | 'stored'>,
  { sent, earlierBuilds }: KnownAssets,
): AssetDifference<Ours> {
  const isPublic = found !== undefined && !found.isDraft;
  const isUploaded = (asset: Ours, there: StoredAsset): boolean => {
    if (there.isBroken || there.name !== asset.name) return false;
    const sha256 = there.sha256 ?? sent.find(({ name }) => name === there.name)?.sha256;
    // What nobody can see yet is simply replaced, unless it is known to be right.
    if (!isPublic) return sha256 === asset.sha256 && there.size === asset.size;
    const earlier = earlierBuilds.find(({ name }) => name === asset.name)?.earlierSha256 ?? [];
    return isSame(asset, { ...there, sha256 }) || (sha256 !== undefined && earlier.includes(sha256));
  };
  const missing = assets.filter((asset) => !stored.some((there) => isUploaded(asset, there)));
  return { missing, conflicting: stored.filter((there) => missing.some(({ name }) => name === there.name)) };
}

export function isSame(ours: Fingerprint, theirs: Fingerprint): boolean {
  return theirs.name === ours.name && theirs.size === ours.size && (theirs.sha256 ?? ours.sha256) === ours.sha256;
}
