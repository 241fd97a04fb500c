import type { DeclaredChanges } from '../../versioning/declared-changes.ts';
import type { PackageSet, VersionScheme } from '../../versioning/package.ts';
import type { Project } from './project.ts';

export type * from '../../versioning/declared-changes.ts';
export type * from '../../versioning/package.ts';

/** What a plugin tells the version planner. */
export interface VersionSource<Options> {
  /** How its ecosystem writes versions and ranges. */
  scheme?: VersionScheme;
  /** The version in each of its files now, as they spell it. Beside `packages`, only the files that no package has. */
  currentVersions?(options: Options, project: Project): Promise<FoundVersion[]>;
  /** The packages of its workspace; nothing where the options name a lone package. */
  packages?(options: Options, project: Project): Promise<PackageSet | undefined>;
  /**
   * The versions that the registry has of the package in a folder (from the project's; missing for a lone package):
   * none for a new package, and nothing where the entry uploads none. It throws where the registry cannot tell.
   * It is called only for a version that has no tag.
   */
  publishedVersions?(options: Options, project: Project, directory?: string): Promise<string[] | undefined>;
  /** Change files, which then decide `auto` in place of the commits. */
  changes?(options: Options, project: Project): Promise<DeclaredChanges | undefined>;
  /** Whether notes are waiting for the next release of the project (`.`) or a package. They call for at least a patch. */
  hasUnreleasedNotes?(options: Options, project: Project, directory: string): Promise<boolean>;
}

export interface FoundVersion {
  /** From the project's folder. */
  file: string;
  version: string;
}
