import type { Fingerprint, StoredAsset } from './forge.ts';

export interface Difference<Wanted> {
  /** Not on the forge whole and with these bytes. */
  missing: Wanted[];
  /** What holds the name of a missing one. */
  inTheWay: StoredAsset[];
}

/** `sent` is what this release uploaded so far: it stands in where the forge tells no digest. */
export function compareAssets<Wanted extends Fingerprint>(
  wanted: readonly Wanted[],
  stored: readonly StoredAsset[],
  sent: readonly Fingerprint[],
): Difference<Wanted> {
  const isWhole = (asset: Wanted, there: StoredAsset): boolean => {
    const sha256 = there.sha256 ?? sent.find(({ name }) => name === there.name)?.sha256;
    return !there.isBroken && isSame(asset, { ...there, sha256 });
  };
  const missing = wanted.filter((asset) => !stored.some((there) => isWhole(asset, there)));
  return { missing, inTheWay: stored.filter((there) => missing.some(({ name }) => name === there.name)) };
}

export function isSame(ours: Fingerprint, theirs: Fingerprint): boolean {
  return theirs.name === ours.name && theirs.size === ours.size && (theirs.sha256 ?? ours.sha256) === ours.sha256;
}
