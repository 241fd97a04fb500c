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
