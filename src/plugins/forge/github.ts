import { isPrerelease } from '../../versioning/version.ts';
import { mayNotRelease, REPOSITORY, refuseClosed } from './access.ts';
import type { Api } from './api.ts';
import { plainName } from './assets.ts';
import { type DraftApi, DraftedReleases, RELEASE } from './drafts.ts';
import type { Forge } from './forge.ts';
import { forgePlugin } from './forge-plugin.ts';
import { hostnameOf } from './location.ts';
import { githubPulls } from './pull-requests/pulls.ts';
import type { TaggedRelease } from './releases.ts';
import type { RepositoryLocation, TokenSource } from './server.ts';
import { isAhead } from './versions.ts';
import { githubWorkflow } from './workflows/actions.ts';

const HOSTED = /^github\.com$|\.ghe\.com$/;

const draftApi: DraftApi = {
  // Asking for more is answered with 422.
  mostListed: 1000,
  assetPath: (_release, asset) => `/releases/assets/${asset}`,
  upload(api, { id, upload_url }, asset, onProgress) {
    const { name, label } = asset;
    const query = `name=${encodeURIComponent(name)}${label === name ? '' : `&label=${encodeURIComponent(label)}`}`;
    const url = upload_url?.replace(/\{.*/, '') ?? `/releases/${id}/assets`;
    return api.change('POST', `${url}?${query}`, { body: { ...asset, onProgress }, type: 'application/octet-stream' });
  },
  async onPublishing(api, target, others) {
    if (isPrerelease(target.version)) return { make_latest: 'false' };
    // Asked afresh: the list may be from before a long wait.
    const latest = await api.find('/releases/latest', RELEASE);
    const stable = [latest ?? [], others].flat().filter(({ draft, prerelease }) => !draft && !prerelease);
    return { make_latest: String(!stable.some(({ tag_name }) => isAhead(tag_name, target))) };
  },
};

export const github: Forge = {
  kind: 'github',
  title: 'GitHub',
  publicUrl: 'https://github.com',
  markerFiles: [],
  hasDrafts: true,
  hasGroups: false,
  apiUrl: ({ hostname, origin }) => (HOSTED.test(hostname) ? `https://api.${hostname}` : `${origin}/api/v3`),
  route: (repository) => `repos/${repository}`,
  pageSize: 'per_page=100',
  headers: { accept: 'application/vnd.github+json', 'x-github-api-version': '2022-11-28' },
  tokenSources,
  tokenNeeds: 'write access to "Contents" (`contents: write` in a workflow), or the classic `repo` scope',
  notesLimit: { most: 125_000, unit: 'characters' },
  assetName: plainName,
  assetSizes: { least: 1, most: 2 ** 31 - 1 },
  checkAccess,
  requestApi: githubPulls,
  ciWorkflow: githubWorkflow,
  releases: () => new DraftedReleases(draftApi),
};

export const plugin = forgePlugin(github);

// A token for github.com must not reach another server just because the remote is there.
function tokenSources({ hostname, isNamed }: RepositoryLocation): TokenSource[] {
  const isHosted = HOSTED.test(hostname);
  const isNamedByVariable = [process.env.GH_HOST, process.env.GITHUB_SERVER_URL].map(hostnameOf).includes(hostname);
  const variables = [
    ...(isHosted ? [] : ['GH_ENTERPRISE_TOKEN', 'GITHUB_ENTERPRISE_TOKEN']),
    ...(isHosted || isNamed || isNamedByVariable ? ['GH_TOKEN', 'GITHUB_TOKEN'] : []),
  ];
  const login = `gh auth login${hostname === 'github.com' ? '' : ` --hostname ${hostname}`}`;
  return [
    ...variables.map((variable) => ({ variable })),
    { program: 'gh', args: ['auth', 'token', '--hostname', hostname], login },
  ];
}

async function checkAccess(api: Api, { tag, previousTag }: TaggedRelease): Promise<void> {
  const response = await api.query('GET', '');
  const repository = api.read(response, REPOSITORY);
  refuseClosed(api, repository);
  // An app's token, as in a workflow, shows no permission at all, whatever it may do.
  if (repository.permissions?.pull && !repository.permissions.push) throw mayNotRelease(api);
  // An app's user token, as in a Codespace, has this header too, but blank.
  const scopes = String(response.headers['x-oauth-scopes'] ?? '').trim();
  if (scopes) {
    if (/(^|[\s,])(public_)?repo(,|$)/.test(scopes)) return;
    throw mayNotRelease(api);
  }
  // Only a classic token tells its rights. This request takes the same right as a release, and saves nothing.
  const json = { tag_name: tag, target_commitish: repository.default_branch, previous_tag_name: previousTag };
  const probe = await api.query('POST', '/releases/generate-notes', {
    json,
    allow: [400, 403, 404, 422, 500, 502, 504],
  });
  if (probe.status === 403) throw mayNotRelease(api);
}
