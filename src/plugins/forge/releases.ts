import type { Target } from '../kit/plugin.ts';
import type { Api } from './api.ts';

/** One release on the forge. Several packages may share its tag; its own fields are then the first one's. */
export type TaggedRelease = Pick<Target, 'name' | 'version' | 'previousTag'> & { tag: string; targets: Target[] };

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
