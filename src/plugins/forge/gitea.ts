import { randomUUID } from 'node:crypto';
import * as v from 'valibot';
import { Problem } from '../../system/problem.ts';
import type { Finding } from '../kit/plugin.ts';
import { mayNotRelease, REPOSITORY, refuseClosed } from './access.ts';
import type { Api } from './api.ts';
import { type DraftApi, DraftedReleases } from './drafts.ts';
import type { Forge } from './forge.ts';
import { forgePlugin } from './forge-plugin.ts';
import { hostnameOf } from './location.ts';
import { giteaPulls } from './pull-requests/pulls.ts';
import type { RepositoryLocation } from './server.ts';
import { giteaWorkflow } from './workflows/actions.ts';

const draftApi: DraftApi = {
  mayPublishDraft: true,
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
  markerFiles: ['.gitea', '.forgejo'],
  hasDrafts: true,
  hasGroups: false,
  apiUrl: ({ href }) => `${href}api/v1`,
  route: (repository) => `repos/${repository}`,
  pageSize: 'limit=50',
  // Their Actions give the job's own token under GitHub's name.
  tokenSources: (location) =>
    ['GITEA_TOKEN', 'FORGEJO_TOKEN', ...(runsThisJob(location) ? ['GITHUB_TOKEN'] : [])].map((variable) => ({
      variable,
    })),
  tokenNeeds: 'the `write:repository` scope and a user who may push',
  // The size of the column, where the server runs on MySQL.
  notesLimit: { most: 65_535, unit: 'bytes' },
  assetName: (file) => file,
  tagPushPublishesDraft: true,
  checkAssetStorage,
  async checkAccess(api) {
    const repository = api.read(await api.query('GET', ''), REPOSITORY);
    refuseClosed(api, repository);
    // A job's token is no user, so the permissions that it is shown are not its own.
    if (repository.permissions?.push === false && !runsThisJob(api.location)) throw mayNotRelease(api);
  },
  requestApi: giteaPulls,
  ciWorkflow: giteaWorkflow,
  releases: () => new DraftedReleases(draftApi),
};

export const plugin = forgePlugin(gitea);

async function checkAssetStorage(api: Api): Promise<Finding> {
  const response = await api.query('GET', `${api.location.apiUrl}/settings/attachment`, { allow: [401, 403, 404] });
  if (response.status === 200 && !api.read(response, v.object({ enabled: v.boolean() })).enabled) {
    throw new Problem(`${api.location.hostname} has attachments turned off, so a release there can have no assets.`, {
      advice: 'Ask its administrator to turn them on, or take "assets" out of the config.',
    });
  }
  return {
    warning:
      'a release with assets starts as a draft, so webhooks and workflows get the release event "updated" ("edited"), not "published"',
  };
}

function runsThisJob({ hostname }: RepositoryLocation): boolean {
  return hostnameOf(process.env.GITHUB_SERVER_URL) === hostname;
}
