import type { ForgeKind } from '../../git/remote-url.ts';
import type { Finding } from '../kit/plugin.ts';
import type { CiJob, CiWorkflow } from '../kit/pull-request.ts';
import type { Api } from './api.ts';
import type { NotesLimit } from './notes-limit.ts';
import type { PullRequestApi } from './pull-requests/request-api.ts';
import type { Releases, TaggedRelease } from './releases.ts';
import type { ForgeServer, RepositoryLocation } from './server.ts';

/** What differs between forges. */
export interface Forge extends ForgeServer {
  kind: ForgeKind;
  /** The public service, where there is just one. */
  publicUrl?: string;
  /** Files in a repository that show it to be on a self-hosted server of this kind. */
  markerFiles: readonly string[];
  hasDrafts: boolean;
  /** Repositories sit in groups of any depth, not under one owner. */
  hasGroups: boolean;
  notesLimit: NotesLimit;
  /** The name under which a file is stored. */
  assetName(file: string): string;
  assetSizes?: { least: number; most: number };
  /** Throws where the repository cannot store assets, and warns where they have a side effect. */
  checkAssetStorage?(api: Api): Promise<Finding>;
  /** Pushing a tag makes the draft with that tag public. */
  tagPushPublishesDraft?: boolean;
  /** Throws where the token may not make releases. */
  checkAccess(api: Api, target: TaggedRelease): Promise<void>;
  releases(): Releases;
  requestApi: PullRequestApi;
  ciWorkflow(job: CiJob, location: RepositoryLocation): CiWorkflow;
}
