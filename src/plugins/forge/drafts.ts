import * as v from 'valibot';
import { isPrerelease } from '../../versioning/version.ts';
import type { Api } from './api.ts';
import type {
  Asset,
  Fingerprint,
  ReleaseContent,
  Releases,
  RemoteRelease,
  StoredAsset,
  TaggedRelease,
} from './releases.ts';

export const RELEASE = v.object({
  id: v.number(),
  tag_name: v.string(),
  html_url: v.string(),
  draft: v.boolean(),
  prerelease: v.boolean(),
  immutable: v.nullish(v.boolean()),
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

/** Where Gitea's releases differ from GitHub's. */
export interface DraftApi {
  /** The forge lists only so many releases, newest first. */
  mostListed?: number;
  /** The server may publish a new draft by itself, while it handles the push of its tag. */
  mayPublishDraft?: boolean;
  assetPath(release: Release, asset: number): string;
  upload(api: Api, release: Release, asset: Asset, onProgress: (sent: number) => void): ReturnType<Api['change']>;
  /** More fields for the request that makes a release public. */
  onPublishing?(api: Api, target: TaggedRelease, others: readonly Release[]): Promise<object>;
}

/** Releases that start as drafts, get their assets, and only then are made public. */
export class DraftedReleases implements Releases {
  // A draft is found only in the list of all releases, so that is read once for all targets.
  #listed: Promise<Release[]> | undefined;

  constructor(private readonly draftApi: DraftApi) {}

  async statesOf(api: Api, tags: readonly string[]): ReturnType<Releases['statesOf']> {
    const listed = await this.#list(api);
    const ours = listed.filter(({ tag_name }) => tags.includes(tag_name));
    if (listed.length >= (this.draftApi.mostListed ?? Infinity)) {
      for (const tag of tags) ours.push(...[(await this.#findByTag(api, tag)) ?? []].flat());
    }
    // Where a tag has both, the public one counts.
    ours.sort((one, other) => Number(other.draft) - Number(one.draft));
    return new Map(ours.map(({ tag_name, draft }) => [tag_name, draft ? 'draft' : 'public']));
  }

  async find(api: Api, target: TaggedRelease): Promise<RemoteRelease> {
    let release = await this.#find(api, target.tag);
    return {
      found: release && { url: release.html_url, isDraft: release.draft, isImmutable: release.immutable === true },
      stored: release ? await this.#assetsOf(api, release) : [],
      upload: async (asset, content, onProgress) => {
        release ??= await this.#create(api, target, { ...content, isDraft: true });
        return fingerprintOf(api.read(await this.draftApi.upload(api, release, asset, onProgress), ASSET));
      },
      finish: async (content) => {
        release ??= await this.#create(api, target, content);
        if (release.draft && content.isDraft) await this.#keepAsDraft(api, release);
        if (!release.draft || content.isDraft) return release.html_url;
        // Notes that someone wrote into the draft stay.
        const text = release.body?.trim() ? {} : { body: content.notes };
        const json = { ...(await this.#fields(api, target, content)), ...text };
        return api.read(await api.change('PATCH', `/releases/${release.id}`, { json }), RELEASE).html_url;
      },
    };
  }

  async #find(api: Api, tag: string): Promise<Release | undefined> {
    const byTag = await this.#findByTag(api, tag);
    const listed = byTag ? undefined : (await this.#list(api)).find(({ tag_name }) => tag_name === tag);
    return listed ? api.find(`/releases/${listed.id}`, RELEASE) : byTag;
  }

  #findByTag(api: Api, tag: string): Promise<Release | undefined> {
    return api.find(`/releases/tags/${encodeURIComponent(tag)}`, RELEASE);
  }

  async #keepAsDraft(api: Api, { id }: Release): Promise<void> {
    if (!this.draftApi.mayPublishDraft || (await api.find(`/releases/${id}`, RELEASE))?.draft !== false) return;
    await api.change('PATCH', `/releases/${id}`, { json: { draft: true } });
  }

  async #assetsOf(api: Api, release: Release): Promise<StoredAsset[]> {
    return (await api.list(`/releases/${release.id}/assets`, ASSET)).map((asset) => ({
      ...fingerprintOf(asset),
      isBroken: asset.state !== 'uploaded',
      remove: async () =>
        void (await api.change('DELETE', this.draftApi.assetPath(release, asset.id), { allow: [404] })),
    }));
  }

  async #create(api: Api, target: TaggedRelease, content: ReleaseContent): Promise<Release> {
    const json = { ...(await this.#fields(api, target, content)), name: content.title, body: content.notes };
    const listed = await this.#list(api);
    // If the reply is lost, only a fresh list shows the draft.
    this.#listed = undefined;
    const release = api.read(await api.change('POST', '/releases', { json }), RELEASE);
    this.#listed = Promise.resolve([release, ...listed]);
    return release;
  }

  async #fields(api: Api, target: TaggedRelease, { isDraft, commit }: ReleaseContent): Promise<object> {
    const more = isDraft ? {} : await this.draftApi.onPublishing?.(api, target, await this.#list(api));
    return {
      tag_name: target.tag,
      target_commitish: commit,
      draft: isDraft,
      prerelease: isPrerelease(target.version),
      ...more,
    };
  }

  #list(api: Api): Promise<Release[]> {
    this.#listed ??= api.list('/releases', RELEASE, this.draftApi.mostListed).catch((error: unknown) => {
      this.#listed = undefined;
      throw error;
    });
    return this.#listed;
  }
}

function fingerprintOf({ name, size, digest }: v.InferOutput<typeof ASSET>): Fingerprint {
  return { name, size, sha256: digest?.match(/^sha256:(\w+)$/)?.[1] };
}
