import type { Artifact, PackageContents } from './artifact.ts';
import type { CheckContext } from './checks.ts';
import type { WorkContext } from './steps.ts';

export type * from './artifact.ts';

/**
 * How an entry builds what it uploads. The core runs it before anything is public, puts back the tracked files that it
 * changed, refuses untracked credentials in it, and journals the checksums. Uploads take it from `context.artifacts()`.
 */
export interface Packing {
  title: string;
  /** Builds into `folder`, which is empty, and throws where a package is not fit to publish. */
  pack(context: WorkContext, folder: string): Promise<Artifact[]>;
  /** What would be packed from the tree as it is now. It runs none of the project's scripts, and changes nothing. */
  preview?(context: Pick<CheckContext, 'run'>): Promise<PackageContents[]>;
  /** Globs of untracked files that may go out although they look like credentials. */
  allowFiles?: readonly string[] | undefined;
  /** Its upload packs again from the tree, as Cargo's does, so the tree must still be the release commit's then. */
  packsAgainOnUpload?: boolean;
}
