export type Level = 'major' | 'minor' | 'patch';

/** A change that a file declares. */
export interface DeclaredChange {
  /** From the project's folder, with forward slashes. */
  file: string;
  /** By package name. In a project of one package, any name counts. */
  bumps: Record<string, Level | 'none'>;
  text: string;
  /** It has gone out in a prerelease: it counts for how far to bump, and is no reason for another prerelease. */
  isPrereleased?: boolean | undefined;
}

/** Change files, which take the place of commits, and the rules that come with them. Names may be globs. */
export interface DeclaredChanges {
  changes: DeclaredChange[];
  /** Each group is released together, at one version. */
  fixed?: string[][] | undefined;
  /** Those of a group that are released get one version, above the group's highest. */
  linked?: string[][] | undefined;
  ignore?: string[] | undefined;
  /** Whether private packages get versions, and tags. */
  privatePackages?: { version: boolean; tag: boolean } | undefined;
  /** Prerelease mode. When it is being left, every prerelease becomes stable. */
  prerelease?: { name: string; isExiting: boolean } | undefined;
  /** The smallest bump of a sibling that moves a range which still holds. */
  updateInternalDependencies?: 'patch' | 'minor' | undefined;
}
