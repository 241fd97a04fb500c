import type { Package } from '../package.ts';

export interface RangeChange {
  field: string;
  key: string;
  from: string;
  to: string;
  /** The folder of the sibling that it points at. */
  place: string;
}

/** What a release changes in one package.json, and so in the lock file. */
export interface Change {
  member: Package;
  /** Its folder from the workspace's root; `.` for the root. */
  place: string;
  version: string | undefined;
  ranges: RangeChange[];
}

/** A catalog's range on a released sibling. Where it stays, `to` is `from`. */
export interface CatalogChange extends Omit<RangeChange, 'field'> {
  catalog: string;
}

export function movesRanges(changes: readonly Change[], catalogs: readonly CatalogChange[]): boolean {
  return changes.some(({ ranges }) => ranges.length > 0) || catalogs.some(({ from, to }) => from !== to);
}
