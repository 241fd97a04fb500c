import type { Project } from './project.ts';

/** What a plugin tells the version planner. */
export interface VersionSource<Options> {
  /** The version in each of its files now, as SemVer. */
  currentVersions?(options: Options, project: Project): Promise<FoundVersion[]>;
  /** The packages that have versions and tags of their own, where the options ask for that. */
  independentPackages?(options: Options, project: Project): Promise<IndependentPackage[] | undefined>;
}

export interface FoundVersion {
  /** From the project's folder. */
  file: string;
  version: string;
}

export interface IndependentPackage {
  name: string;
  /** From the project's folder, with forward slashes. */
  directory: string;
  version: string;
  /** The SemVer range that it needs of each sibling, by name. */
  needs: Record<string, string>;
}
