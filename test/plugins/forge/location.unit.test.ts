import { afterEach, expect, test, vi } from 'vitest';
import { parseRemoteUrl } from '../../../src/git/remote-url.ts';
import { Api } from '../../../src/plugins/forge/api.ts';
import type { Forge } from '../../../src/plugins/forge/forge.ts';
import { gitea } from '../../../src/plugins/forge/gitea.ts';
import { github } from '../../../src/plugins/forge/github.ts';
import { gitlab } from '../../../src/plugins/forge/gitlab.ts';
import { findLocation } from '../../../src/plugins/forge/location.ts';

// These only work addresses out. Nothing here makes a request.
const locationOf = (forge: Forge, remote: string, options = {}) =>
  findLocation(forge, { draft: false, ...options }, parseRemoteUrl(remote));
const apiOf = (forge: Forge, remote: string, options = {}) =>
  new Api(forge, locationOf(forge, remote, options), { source: '', headers: {} });
const variablesFor = (forge: Forge, remote: string, options = {}) =>
  forge.tokenSources(locationOf(forge, remote, options)).flatMap((from) => ('variable' in from ? from.variable : []));

afterEach(() => void vi.unstubAllEnvs());

test.each<[string, Forge, string, object]>([
  ['https://api.github.com/repos/acme/tool', github, 'git@github.com:acme/tool.git', {}],
  ['https://api.github.com/repos/acme/mirror', github, 'git@gitlab.com:acme/tool.git', { repository: 'acme/mirror' }],
  ['https://api.acme.ghe.com/repos/acme/tool', github, 'https://acme.ghe.com/acme/tool', {}],
  ['https://git.example/api/v3/repos/acme/tool', github, 'git@git.example:acme/tool.git', {}],
  ['https://gitlab.com/api/v4/projects/acme%2Fteam%2Ftool', gitlab, 'git@gitlab.com:acme/team/tool.git', {}],
  [
    'https://git.example/lab/api/v4/projects/acme%2Ftool',
    gitlab,
    'https://git.example/lab/acme/tool.git',
    { apiUrl: 'https://git.example/lab/api/v4/' },
  ],
  ['http://git.example:3000/tea/api/v1/repos/acme/tool', gitea, 'http://git.example:3000/tea/acme/tool.git', {}],
  [
    'https://codeberg.org/api/v1/repos/acme/tool',
    gitea,
    '/srv/tool.git',
    { repository: 'https://codeberg.org/acme/tool' },
  ],
])('the API is at %s', (url, forge, remote, options) => {
  expect(apiOf(forge, remote, options).url('')).toBe(url);
});

test("another forge's remote is never taken for this one", () => {
  expect(() => locationOf(github, 'git@gitlab.com:acme/tool.git')).toThrow(
    'The remote is on gitlab.com, which is not GitHub.',
  );
  expect(() => locationOf(gitlab, '/srv/tool.git')).toThrow('No remote is on a forge.');
  expect(() => locationOf(gitea, '/srv/tool.git', { repository: 'acme/tool' })).toThrow('Nothing says which');
  expect(() => locationOf(github, '/srv/tool.git', { repository: 'acme/team/tool' })).toThrow('is not the name');
});

test('a token is offered only to the server that it is for', () => {
  for (const name of ['GH_HOST', 'GITHUB_SERVER_URL', 'CI_API_V4_URL']) vi.stubEnv(name, undefined);
  const own = 'git@git.example:acme/tool.git';
  expect(variablesFor(github, 'git@github.com:acme/tool.git')).toEqual(['GH_TOKEN', 'GITHUB_TOKEN']);
  expect(variablesFor(github, own)).toEqual(['GH_ENTERPRISE_TOKEN', 'GITHUB_ENTERPRISE_TOKEN']);
  expect(variablesFor(github, own, { apiUrl: 'https://git.example/api/v3' })).toContain('GITHUB_TOKEN');
  expect(variablesFor(gitea, own)).not.toContain('GITHUB_TOKEN');

  vi.stubEnv('GITHUB_SERVER_URL', 'https://git.example').stubEnv('CI_API_V4_URL', 'https://git.example/api/v4');
  expect(variablesFor(github, own)).toContain('GITHUB_TOKEN');
  expect(variablesFor(gitea, own)).toContain('GITHUB_TOKEN');
  expect(variablesFor(gitlab, own)).toContain('CI_JOB_TOKEN');
  expect(variablesFor(gitlab, 'git@gitlab.com:acme/tool.git')).not.toContain('CI_JOB_TOKEN');
});

test("uploads go only to the forge's own hosts", () => {
  const api = apiOf(github, 'git@github.com:acme/tool.git');
  expect(api.url('https://uploads.github.com/a')).toBe('https://uploads.github.com/a');
  for (const url of [
    'http://uploads.github.com/a',
    'https://uploads.github.com.example/a',
    'https://github.com:8443/a',
  ]) {
    expect(() => api.url(url)).toThrow('only to its own hosts');
  }
});
