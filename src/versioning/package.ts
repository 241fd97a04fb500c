/** `fixed`: all that share the version move together. `shared`: only what changed gets it. `independent`: each its own. */
export type WorkspaceMode = 'fixed' | 'shared' | 'independent';

/** A package as the planner sees it. Paths are from the project's folder, with forward slashes. */
export interface Package {
  /** A package with no name goes by its folder. */
  name: string;
  /** `.` for the root. */
  directory: string;
  /** As its file spells it. A package with none is never released. */
  version: string | undefined;
  /** The file that holds the version. Packages with the same file and version inherit it, and always move together. */
  versionFile: string;
  /** Its manifest forbids an upload. */
  isPrivate: boolean;
  /** Only the dependencies that resolve to a sibling, and not to a copy from a registry. */
  needs: Need[];
}

export interface Need {
  /** The sibling's `name`. */
  name: string;
  kind: 'runtime' | 'peer' | 'development';
  /** As the published package states it today, in its ecosystem's syntax. Missing where any version will do. */
  range?: string | undefined;
  /** The range lists alternatives, so a new major is added to it and none is dropped. */
  widens?: boolean | undefined;
}

/** The packages of one entry. */
export interface PackageSet {
  mode: WorkspaceMode;
  /** All of them: the root, private ones and ignored ones too. */
  packages: Package[];
  /** Names and folder globs, as the config has them. */
  ignore?: readonly string[] | undefined;
  /** Files outside the packages that decide what they publish, such as a catalog of dependencies. */
  sharedFiles?: SharedFile[] | undefined;
  /** Globs of files whose changes call for no release. One with no slash matches a file's name. */
  ignoreChanges?: readonly string[] | undefined;
}

export interface SharedFile {
  file: string;
  /** The names of the packages for which it matters that the file's text changed so. */
  affected(before: string, after: string): string[];
}

/** How an ecosystem writes versions and ranges. */
export interface VersionScheme {
  /** Takes any spelling, and gives its own. Throws a `Problem` for a version that the ecosystem cannot have. */
  spell(version: string): string;
  /** The version is in this scheme's spelling. */
  satisfies(version: string, range: string): boolean;
}
