import * as v from 'valibot';
import type { Api } from './api.ts';
import type { Asset, Fingerprint, Posting, Releases, StoredAsset, Tagged, Wanted } from './forge.ts';
import { isPrerelease } from './versions.ts';

export const RELEASE = v.object({
  id: v.number(),
  tag_name: v.string(),
  html_url: v.string(),
  draft: v.boolean(),
  prerelease: v.boolean(),
  body: v.nullish(v.string()),
  upload_url: v.optional(v.string()),
});
const ASSET = v.object({
  id: v.number(),
  name: v.string(),
  size: v.number(),
  state: v.optional(v.string(), 'uploaded'),
  digest: v.nullish(v.string()),
});

type Release = v.InferOutput<typeof RELEASE>;

/** Gitea's releases follow GitHub's, but for these. */
export interface Dialect {
  assetPath(release: Release, asset: number): string;
  upload(api: Api, release: Release, asset: Asset, onProgress: (sent: number) => void): ReturnType<Api['change']>;
  /** More fields for the request that makes a release public. */
  onPublishing?(api: Api, target: Tagged, others: readonly Release[]): Promise<object>;
}

/** Releases that start as drafts, get their assets, and only then are made public. */
export class DraftedReleases implements Releases {
  // A draft is found only in the list of all releases, so that is read once for all targets.
  #listed: Promise<Release[]> | undefined;

  constructor(private readonly dialect: Dialect) {}

  async survey(api: Api, tags: readonly string[]): ReturnType<Releases['survey']> {
    const ours = (await this.#list(api)).filter(({ tag_name }) => tags.includes(tag_name));
    // Where a tag has both, the public one counts.
    ours.sort((one, other) => Number(other.draft) - Number(one.draft));
    return new Map(ours.map(({ tag_name, draft }) => [tag_name, draft ? 'draft' : 'public']));
  }

  async look(api: Api, target: Tagged): Promise<Posting> {
    let release = await this.#find(api, target.tag);
    return {
      found: release && { url: release.html_url, isDraft: release.draft },
      stored: release ? await this.#assetsOf(api, release) : [],
      upload: async (asset, wanted, onProgress) => {
        release ??= await this.#create(api, target, { ...wanted, isDraft: true });
        return fingerprintOf(api.read(await this.dialect.upload(api, release, asset, onProgress), ASSET));
      },
      finish: async (wanted) => {
        if (!release) return (await this.#create(api, target, wanted)).html_url;
        if (!release.draft || wanted.isDraft) return release.html_url;
        // Notes that someone wrote into the draft stay.
        const text = release.body?.trim() ? {} : { body: wanted.notes };
        const json = { ...(await this.#fields(api, target, wanted)), ...text };
        return api.read(await api.change('PATCH', `/releases/${release.id}`, { json }), RELEASE).html_url;
      },
    };
  }

  async #find(api: Api, tag: string): Promise<Release | undefined> {
    const byTag = await api.find(`/releases/tags/${encodeURIComponent(tag)}`, RELEASE);
    const listed = byTag ? undefined : (await this.#list(api)).find(({ tag_name }) => tag_name === tag);
    return listed ? api.find(`/releases/${listed.id}`, RELEASE) : byTag;
  }

  async #assetsOf(api: Api, release: Release): Promise<StoredAsset[]> {
    return (await api.list(`/releases/${release.id}/assets`, ASSET)).map((asset) => ({
      ...fingerprintOf(asset),
      isBroken: asset.state !== 'uploaded',
      remove: async () =>
        void (await api.change('DELETE', this.dialect.assetPath(release, asset.id), { allow: [404] })),
    }));
  }

  async #create(api: Api, target: Tagged, wanted: Wanted): Promise<Release> {
    const json = { ...(await this.#fields(api, target, wanted)), name: wanted.title, body: wanted.notes };
    const listed = await this.#list(api);
    // If the reply is lost, only a fresh list shows the draft.
    this.#listed = undefined;
    const release = api.read(await api.change('POST', '/releases', { json }), RELEASE);
    this.#listed = Promise.resolve([release, ...listed]);
    return release;
  }

  async #fields(api: Api, target: Tagged, { isDraft, commit }: Wanted): Promise<object> {
    const more = isDraft ? {} : await this.dialect.onPublishing?.(api, target, await this.#list(api));
    return {
      tag_name: target.tag,
      target_commitish: commit,
      draft: isDraft,
      prerelease: isPrerelease(target),
      ...more,
    };
  }

  #list(api: Api): Promise<Release[]> {
    this.#listed ??= api.list('/releases', RELEASE).catch((error: unknown) => {
      this.#listed = undefined;
      throw error;
    });
    return this.#listed;
  }
}

function fingerprintOf({ name, size, digest }: v.InferOutput<typeof ASSET>): Fingerprint {
  return { name, size, sha256: digest?.match(/^sha256:(\w+)$/)?.[1] };
}
