import * as v from 'valibot';
import { Problem } from '../../system/problem.ts';
import { mayNotRelease, refuseClosed } from './access.ts';
import type { Api } from './api.ts';
import { plainName } from './assets.ts';
import type { Forge } from './forge.ts';
import { forgePlugin } from './forge-plugin.ts';
import { gitlabReleases } from './gitlab-releases.ts';
import { hostnameOf } from './location.ts';
import { gitlabMergeRequests } from './pull-requests/merge-requests.ts';
import type { RepositoryLocation, TokenSource } from './server.ts';
import { gitlabWorkflow } from './workflows/gitlab-ci.ts';

const DEVELOPER = 30;
const ACCESS = v.nullish(v.object({ access_level: v.number() }));
const PROJECT = v.object({
  archived: v.optional(v.boolean()),
  releases_access_level: v.optional(v.string()),
  permissions: v.nullish(v.object({ project_access: ACCESS, group_access: ACCESS })),
});

export const gitlab: Forge = {
  kind: 'gitlab',
  title: 'GitLab',
  publicUrl: 'https://gitlab.com',
  markerFiles: ['.gitlab-ci.yml', '.gitlab'],
  hasDrafts: false,
  hasGroups: true,
  apiUrl: ({ hostname, origin }) => apiOfThisJob(hostname) ?? `${origin}/api/v4`,
  route: (repository) => `projects/${encodeURIComponent(repository)}`,
  pageSize: 'per_page=100',
  tokenSources,
  tokenNeeds: 'the `api` scope and at least the Developer role',
  notesLimit: { most: 1_000_000, unit: 'characters' },
  assetName: plainName,
  checkAssetStorage,
  checkAccess,
  requestApi: gitlabMergeRequests,
  ciWorkflow: gitlabWorkflow,
  releases: () => gitlabReleases,
};

export const plugin = forgePlugin(gitlab);

function tokenSources({ hostname }: RepositoryLocation): TokenSource[] {
  const job = apiOfThisJob(hostname) ? [{ variable: 'CI_JOB_TOKEN', header: 'job-token' }] : [];
  return [{ variable: 'GITLAB_TOKEN' }, { variable: 'GL_TOKEN' }, ...job];
}

function apiOfThisJob(hostname: string): string | undefined {
  const url = process.env.CI_API_V4_URL;
  return hostnameOf(url) === hostname ? url : undefined;
}

async function checkAccess(api: Api): Promise<void> {
  // A job's token may not read the project itself.
  if (api.token.source === 'CI_JOB_TOKEN') return void (await api.query('GET', '/releases?per_page=1'));
  const { archived, releases_access_level, permissions } = api.read(await api.query('GET', ''), PROJECT);
  refuseClosed(api, { archived, has_releases: releases_access_level !== 'disabled' });
  // Administrators, and members of a group that the project is shared with, are shown no level.
  const levels = [permissions?.project_access, permissions?.group_access].flatMap((one) => one?.access_level ?? []);
  if (levels.length > 0 && Math.max(...levels) < DEVELOPER) throw mayNotRelease(api);
  // Only access tokens describe themselves.
  const own = await api.query('GET', `${api.location.apiUrl}/personal_access_tokens/self`, {
    allow: [400, 401, 403, 404],
  });
  const scopes = own.status === 200 ? api.read(own, v.object({ scopes: v.array(v.string()) })).scopes : [];
  if (scopes.includes('read_api') && !scopes.includes('api')) throw mayNotRelease(api);
}

// Asked of the registry itself, since a job's token may not read the project's settings.
async function checkAssetStorage(api: Api): Promise<undefined> {
  if ((await api.query('GET', '/packages?per_page=1', { allow: [403] })).status !== 403) return;
  throw new Problem(`The package registry of ${api.location.repository} is turned off, or closed to this token.`, {
    advice:
      'GitLab stores the assets there. Turn it on in the project\'s settings, or take "assets" out of the config.',
  });
}
