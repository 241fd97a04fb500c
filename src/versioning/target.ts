/** One thing that gets a version, a tag and notes: the project, or a package of an independent workspace. */
export type Target = {
  /** Only a package with a version and tags of its own has one. */
  name?: string;
  /** From the project's folder, with forward slashes; `.` for the project. */
  directory: string;
  /** As the project spells it, which need not be SemVer: see version.ts. */
  version: string;
  previousVersion?: string;
  /** The tag that it gets; missing where the config turns tags off. */
  tag?: string;
  /** The tag after which its notes start; missing for a first release. */
  previousTag?: string;
  /** The commit after which its notes start, where the last release has no tag in this branch's history. */
  previousCommit?: string;
  /** Why it gets this version, in a few words. */
  why?: string;
  /** The folders of the packages inside its own, whose commits are not its own. */
  nested?: string[];
  /** The siblings that it needs and that are released with it, as `<name>@<version>`. */
  updatedDependencies?: string[];
  /** The packages of a fixed or shared workspace that get this version. Where it is missing, all do. */
  packages?: TargetPackage[];
  /** A package of a fixed or shared workspace that is released by itself, apart from the workspace's version. */
  isApart?: boolean;
  /** It has never been released, so this is its first upload. */
  isFirstRelease?: boolean;
  /** Its siblings' ranges on it stay as long as they hold. */
  keepsRanges?: boolean;
  /** The change files that it releases, from the project's folder. */
  changeFiles?: string[];
  /** Commits outside its folder that changed it, as through a catalog of dependencies. */
  outsideCommits?: string[];
};

export type TargetPackage = Pick<
  Target,
  'directory' | 'previousVersion' | 'isFirstRelease' | 'nested' | 'updatedDependencies'
> & { name: string };

export function tagsOf(targets: readonly Target[]): string[] {
  return [...new Set(targets.flatMap(({ tag }) => tag ?? []))];
}

/** A release has a tag and a previous version of its own only where it has exactly one target. */
export function soleTarget(targets: readonly Target[]): Partial<Target> {
  return (targets.length === 1 && targets[0]) || {};
}
