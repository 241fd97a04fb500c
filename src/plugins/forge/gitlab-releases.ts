import * as v from 'valibot';
import type { Api } from './api.ts';
import { plainName } from './assets.ts';
import type { Asset, Fingerprint, Releases, RemoteRelease, StoredAsset, TaggedRelease } from './releases.ts';

const PACKAGE = 'release-assets';
// A link's short address is optional, and takes no `+` and at most 128 characters.
const DIRECT_NAME = /^[\w.-]{2,126}[\da-zA-Z]$/;
const RELEASE = v.object({
  _links: v.object({ self: v.string() }),
  assets: v.object({ links: v.array(v.object({ name: v.string() })) }),
});
const LISTED_PACKAGE = v.object({ id: v.number(), name: v.string(), version: v.nullish(v.string()) });
const FILE = v.object({ id: v.number(), file_name: v.string(), size: v.number(), file_sha256: v.nullish(v.string()) });

/** GitLab has no drafts. Files go into a generic package first, and then one request makes the release with its links. */
export const gitlabReleases: Releases = {
  async statesOf(api, tags) {
    const found = new Map<string, 'public'>();
    for (const tag of tags) if (await api.find(releasePath(tag), RELEASE)) found.set(tag, 'public');
    return found;
  },
  find,
};

async function find(api: Api, { tag }: TaggedRelease, hasAssets: boolean): Promise<RemoteRelease> {
  const version = plainName(tag.replace(/^@/, ''));
  const pathOf = ({ name }: Asset): string => `/packages/generic/${PACKAGE}/${version}/${encodeURIComponent(name)}`;
  const linkTo = (asset: Asset): object => ({
    name: asset.label,
    url: api.url(pathOf(asset)),
    direct_asset_path: DIRECT_NAME.test(asset.name) ? `/${asset.name}` : undefined,
    link_type: 'package',
  });
  const release = await api.find(releasePath(tag), RELEASE);
  // A project may have its package registry turned off.
  const files = hasAssets ? await packageFiles(api, version) : [];
  const linked = release?.assets.links.map(({ name }) => plainName(name));
  const fileOrLink = (name: string): StoredAsset =>
    files.find((file) => file.name === name) ?? { name, isBroken: false, remove: async () => {} };
  return {
    found: release && { url: release._links.self, isDraft: false },
    stored: linked?.map(fileOrLink) ?? files,
    async upload(asset, _wanted, onProgress) {
      // Of a release that exists, the file may be there and only its link missing.
      const there = files.find(({ name, sha256 }) => name === asset.name && sha256 === asset.sha256);
      const sent = { body: { ...asset, onProgress }, type: 'application/octet-stream' };
      const file =
        there ?? fingerprintOf(api.read(await api.change('PUT', `${pathOf(asset)}?select=package_file`, sent), FILE));
      if (release) await api.change('POST', `${releasePath(tag)}/assets/links`, { json: linkTo(asset) });
      return file;
    },
    async finish({ title, notes, commit, assets }) {
      const json = {
        tag_name: tag,
        ref: commit,
        name: title,
        description: notes,
        assets: { links: assets.map(linkTo) },
      };
      return (release ?? api.read(await api.change('POST', '/releases', { json }), RELEASE))._links.self;
    },
  };
}

async function packageFiles(api: Api, version: string): Promise<StoredAsset[]> {
  const query = new URLSearchParams({ package_type: 'generic', package_name: PACKAGE, package_version: version });
  // The filters match loosely.
  const found = (await api.list(`/packages?${query}`, LISTED_PACKAGE)).find(
    (one) => one.name === PACKAGE && one.version === version,
  );
  if (!found) return [];
  const path = `/packages/${found.id}/package_files`;
  const files = (await api.list(path, FILE)).sort((one, other) => one.id - other.id);
  // Of several files with one name, GitLab serves the newest.
  return [...new Map(files.map((file) => [file.file_name, file])).values()].map((file) => ({
    ...fingerprintOf(file),
    isBroken: false,
    // Deleting takes a Maintainer; without one, the next upload hides the file.
    remove: async () => void (await api.change('DELETE', `${path}/${file.id}`, { allow: [403, 404] })),
  }));
}

function fingerprintOf({ file_name, size, file_sha256 }: v.InferOutput<typeof FILE>): Fingerprint {
  return { name: file_name, size, sha256: file_sha256 ?? undefined };
}

function releasePath(tag: string): string {
  return `/releases/${encodeURIComponent(tag)}`;
}
