/** The project's last releases, newest first. It is empty where there is no release yet. */
export type ReleaseHistory = readonly PastRelease[];

export interface PastRelease {
  /** The version tags on its commit. */
  tags: PastTag[];
  commit: string;
  /** The subject of the commit that set the version: the tagged one, or one shortly before it. */
  subject: string;
  /** From the project's folder, with forward slashes, like every path here. */
  changedFiles: string[];
  changedLines: ChangedLine[];
}

export interface PastTag {
  name: string;
  /** As the tag spells it. */
  version: string;
  /** Its name with `{version}` in place of the version. */
  style: string;
  /** The last lower versions of its style, highest first. */
  earlierVersions: string[];
  /** In a workspace of independent packages, the one that it released. */
  package?: string;
}

/** A line in which a release changed the version and nothing else. */
export interface ChangedLine {
  path: string;
  /** From 1, in the released file. */
  number: number;
  /** The line, with `{version}` where the version is, or with `{major}`, `{minor}` and `{patch}` for its numbers. */
  template: string;
  /** The released version, as its tag spells it. */
  version: string;
  /** The version that the line held before. A line with a single number of it has none. */
  oldVersion: string | undefined;
  /** The lines before it, nearest first. */
  above: string[];
}

/** Lines of one file and one form that releases keep up to date, as they are now. */
export interface VersionLines {
  path: string;
  template: string;
  /** From 1. */
  numbers: number[];
  /** The version that they hold, unless they have a single number of it. */
  version: string | undefined;
  /** The package whose version they hold, where packages are not always released together. */
  package: string | undefined;
  /** Prereleases leave them as they are. */
  isStableOnly: boolean;
  /** Between releases they hold a version of their own, such as `1.3.0-SNAPSHOT`. */
  runsAhead: boolean;
  /** The tags of the releases that changed them, or the same lines of a sibling package. */
  tags: string[];
}
