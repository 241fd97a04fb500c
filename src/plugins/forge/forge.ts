import type { ForgeKind } from '../../git/remote-url.ts';
import type { Finding, Target } from '../kit/plugin.ts';
import type { CiJob, CiWorkflow, PullRequest, PullRequestText, RequestBranches } from '../kit/pull-request.ts';
import type { Api, Shape } from './api.ts';

/** What differs between forges. */
export interface Forge {
  kind: ForgeKind;
  title: string;
  /** The public service, where there is just one. */
  publicUrl?: string;
  /** Files in a repository that show it to be on a self-hosted server of this kind. */
  markerFiles: readonly string[];
  hasDrafts: boolean;
  /** Repositories sit in groups of any depth, not under one owner. */
  hasGroups: boolean;
  /** The API of the server whose pages are at this URL. */
  apiUrl(server: URL): string;
  /** The repository's place in the API. */
  route(repository: string): string;
  /** Asks for the longest page. */
  pageSize: string;
  headers?: Readonly<Record<string, string>>;
  /** Where a token for this server may come from, best first. */
  tokenSources(location: RepositoryLocation): TokenSource[];
  /** What a token needs, to follow "The token needs". */
  tokenNeeds: string;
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

/** One release on the forge. Several packages may share its tag; its own fields are then the first one's. */
export type TaggedRelease = Pick<Target, 'name' | 'version' | 'previousTag'> & { tag: string; targets: Target[] };

export type NotesLimit = { most: number; unit: 'characters' | 'bytes' };

/** A repository on a forge. */
export interface RepositoryLocation {
  /** Without a final slash. */
  apiUrl: string;
  /** The host of its pages, without a port. */
  hostname: string;
  repository: string;
  /** The config names the server; it was not just read from the remote. */
  isNamed: boolean;
  /** The remote that the release pushes to is this very repository. */
  isRemote: boolean;
}

export type TokenSource = ({ variable: string } | { program: string; args: string[]; login: string }) & {
  /** The header that carries the bare token. By default it goes as a bearer token. */
  header?: string;
};

/** One repository's releases, for the length of a run. */
export interface Releases {
  /** The state of those of these tags that have a release. */
  statesOf(api: Api, tags: readonly string[]): Promise<Map<string, 'draft' | 'public'>>;
  find(api: Api, target: TaggedRelease, hasAssets: boolean): Promise<RemoteRelease>;
}

/** A target's release as the forge has it now, and the ways to complete it. */
export interface RemoteRelease {
  found: { url: string; isDraft: boolean; isImmutable?: boolean } | undefined;
  stored: StoredAsset[];
  /** Nobody sees it before `finish`, unless the release is public already. */
  upload(asset: Asset, content: ReleaseContent, onProgress: (sent: number) => void): Promise<Fingerprint>;
  /** Gives the release's page. */
  finish(content: ReleaseContent): Promise<string>;
}

export interface ReleaseContent {
  title: string;
  notes: string;
  isDraft: boolean;
  /** Where the forge puts the tag if it lacks it. Missing where it is known to have it. */
  commit: string | undefined;
  assets: readonly Asset[];
}

/** A forge may not tell the digest, and of a mere link not even the size. */
export type Fingerprint = { name: string; size?: number; sha256?: string };

export interface StoredAsset extends Fingerprint {
  /** Its upload was cut off. */
  isBroken: boolean;
  remove(): Promise<void>;
}

export interface AssetFile {
  /** The tag of the release that it belongs to. */
  tag: string;
  /** On the forge. */
  name: string;
  /** The file's own name. */
  label: string;
  path: string;
  size: number;
}

export type Asset = AssetFile & { sha256: string };

/** The part of a forge's API that deals with pull requests. */
export interface PullRequestApi {
  name: 'pull request' | 'merge request';
  /** From the repository's route. */
  path: string;
  editMethod: 'PATCH' | 'PUT';
  tokenNeeds: string;
  /** A token from here can only read requests. */
  readOnlyTokenSource?: string;
  shape: Shape<ListedRequest>;
  commitMessage: Shape<string>;
  textLimit: NotesLimit;
  /** It may match more than was asked for. */
  listQuery(api: Api, branches: RequestBranches, state: 'open' | 'merged'): URLSearchParams;
  branchFields(branches: RequestBranches): object;
  textFields(text: PullRequestText): object;
  closeFields: object;
  /** From the repository's page. */
  newRequestPath(branches: RequestBranches): string;
}

export interface ListedRequest extends PullRequest, RequestBranches {
  isFromFork: boolean;
  mergedAs: string | undefined;
}
