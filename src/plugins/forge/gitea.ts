import { randomUUID } from 'node:crypto';
import { mayNotRelease, REPOSITORY, refuseClosed } from './access.ts';
import { type Dialect, DraftedReleases } from './drafts.ts';
import type { Forge, Site } from './forge.ts';
import { forgePlugin } from './forge-plugin.ts';
import { hostnameOf } from './site.ts';

const dialect: Dialect = {
  assetPath: (release, asset) => `/releases/${release.id}/assets/${asset}`,
  // As a form, which every version of Gitea and Forgejo takes.
  upload(api, { id }, asset, onProgress) {
    const boundary = randomUUID();
    const head = [
      `--${boundary}`,
      `Content-Disposition: form-data; name="attachment"; filename="${asset.name.replace(/["\\\r\n]/g, '_')}"`,
      'Content-Type: application/octet-stream',
    ];
    return api.change('POST', `/releases/${id}/assets?name=${encodeURIComponent(asset.name)}`, {
      body: [`${head.join('\r\n')}\r\n\r\n`, { ...asset, onProgress }, `\r\n--${boundary}--\r\n`],
      type: `multipart/form-data; boundary=${boundary}`,
    });
  },
};

export const gitea: Forge = {
  kind: 'gitea',
  title: 'Gitea or Forgejo',
  signs: ['.gitea', '.forgejo'],
  hasDrafts: true,
  hasGroups: false,
  apiUrl: ({ href }) => `${href}api/v1`,
  route: (repository) => `repos/${repository}`,
  pageSize: 'limit=50',
  // Their Actions give the job's own token under GitHub's name.
  tokenSources: (site) =>
    ['GITEA_TOKEN', 'FORGEJO_TOKEN', ...(runsThisJob(site) ? ['GITHUB_TOKEN'] : [])].map((variable) => ({ variable })),
  tokenNeeds: 'the `write:repository` scope and a user who may push',
  // The size of the column, where the server runs on MySQL.
  notesLimit: { most: 65_535, unit: 'bytes' },
  assetName: (file) => file,
  async checkAccess(api) {
    const repository = api.read(await api.ask('GET', ''), REPOSITORY);
    refuseClosed(api, repository);
    // A job's token is no user, so the permissions that it is shown are not its own.
    if (repository.permissions?.push === false && !runsThisJob(api.site)) throw mayNotRelease(api);
  },
  releases: () => new DraftedReleases(dialect),
};

export const plugin = forgePlugin(gitea);

function runsThisJob({ hostname }: Site): boolean {
  return hostnameOf(process.env.GITHUB_SERVER_URL) === hostname;
}
