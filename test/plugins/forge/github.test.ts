import { expect, test } from 'vitest';
import { departures } from '../../support/forges/openapi.ts';
import { forgeProject, startForge } from '../../support/forges/project.ts';
import { exits, sandbox } from '../../support/testing.ts';

const UPLOAD = /^POST \/api\/uploads/;

test('a prerelease and a backport never become the latest release', async () => {
  const { box, forge } = await forgeProject('github');
  await exits(0, box.foundry('release 2.0.0'));
  await exits(0, box.commit('feat: more').foundry('release 2.1.0-beta.1'));
  box.git('switch', '--quiet', '--orphan', '1.x');
  box.git('checkout', 'main', '--', '.');
  await exits(0, box.commit('fix: old').foundry('release 1.0.1'));
  expect(forge.releases.map(({ tag, prerelease, draft }) => [tag, prerelease, draft])).toEqual([
    ['v1.0.1', false, false],
    ['v2.1.0-beta.1', true, false],
    ['v2.0.0', false, false],
  ]);
  expect(forge.latest).toBe('v2.0.0');
});

test('an upload that breaks off is replaced, a rate limit is waited out, and long notes are cut', async () => {
  const { box, forge } = await forgeProject(
    'github',
    {},
    {
      '.foundryrc': { releaseCommands: ['changelog', 'git', { type: 'github', assets: 'dist', draft: true }] },
      'CHANGELOG.md': `# Changelog\n\n## Unreleased\n\n${'- One of many changes\n'.repeat(14_000)}`,
      'dist/a.zip': 'one',
    },
  );
  let limitedAt = 0;
  let waited = 0;
  const limit = { status: 403, headers: { 'retry-after': '1' }, body: { message: 'secondary rate limit' } };
  forge.on(/^POST .*releases$/, () => {
    limitedAt = Date.now();
    return limit;
  });
  forge.on(/^POST .*releases$/, (next) => {
    waited = Date.now() - limitedAt;
    return next();
  });
  forge.on(UPLOAD, async (next) => {
    await next();
    forge.releases[0]!.assets[0]!.state = 'starter';
    return { status: 502 };
  });
  const { output } = await exits(0, box.foundry('release 1.2.0'));
  expect(waited).toBeGreaterThan(900);
  expect(forge.releases).toMatchObject([
    { draft: true, notes: expect.stringContaining('cut short'), assets: [{ name: 'a.zip' }] },
  ]);
  expect(forge.releases[0]?.assets[0]?.state).toBeUndefined();
  expect(output).toContain('drafted v1.2.0 with 1 asset');
});

test("a long rate limit stops the release, and someone's draft is completed with its notes", async () => {
  const { box, forge } = await forgeProject('github');
  forge.seed('v1.2.0', { draft: true, notes: 'Written with care' });
  const headers = { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': String(Math.floor(Date.now() / 1000) + 3570) };
  forge.on(/^PATCH/, () => ({ status: 403, headers }));
  const { output } = await exits(1, box.foundry('release 1.2.0'));
  expect(output).toContain('the draft of v1.2.0 will be used');
  expect(output).toMatch(/rate limit .* ends in about (59|60) minutes/s);
  await exits(0, box.foundry('resume'));
  expect(forge.releases).toMatchObject([{ draft: false, notes: 'Written with care' }]);
});

test('the token goes to no other server, and an abort names the draft that stays', async () => {
  const { box, forge } = await forgeProject('github', { assets: 'dist/*' }, { 'dist/a.zip': 'one' });
  const other = await startForge('github', (await sandbox()).initGit());
  forge.uploadOrigin = other.url;
  expect((await exits(1, box.foundry('release 1.2.0'))).output).toContain('only to its own hosts');
  expect(other.calls).toEqual([]);
  expect((await exits(0, box.foundry('abort --yes'))).output).toContain(`the draft at ${forge.url}`);
});

test("a token for github.com stays home, gh's is used, and a wrong one is named", async () => {
  const { box, forge } = await forgeProject('github');
  const check = (env = {}) => box.foundry('check 1.2.0', { env: { GH_ENTERPRISE_TOKEN: undefined, ...env } });
  box.write({ '../bin/gh': '#!/bin/sh\nexit 1\n' });
  const { output } = await exits(2, check({ GITHUB_TOKEN: forge.token }));
  expect(output).toContain('Set GH_ENTERPRISE_TOKEN, or run `gh auth login --hostname 127.0.0.1`');
  expect(forge.calls).toEqual([]);

  box.write({ '../bin/gh': `#!/bin/sh\n[ "$*" = "auth token --hostname 127.0.0.1" ] && echo ${forge.token}\n` });
  forge.scopes = 'gist, repo';
  expect((await exits(0, check())).output).toContain('with the token from gh');
  forge.scopes = 'repo:status';
  expect((await exits(2, check())).output).toContain('but not make releases');
  expect((await exits(2, check({ GH_ENTERPRISE_TOKEN: 'an-old-token' }))).output).toContain(
    'GH_ENTERPRISE_TOKEN is wrong or has expired',
  );
});

test('the comparison with the API description notices a wrong request', () => {
  const call = {
    method: 'POST',
    path: '/api/v3/repos/a/b/releases',
    query: new URLSearchParams(),
    body: Buffer.alloc(0),
  };
  const sent = { ...call, headers: { 'content-type': 'application/json' }, json: { tag_name: 'v1' } };
  expect(departures(sent)).toEqual([]);
  const mistakes = [
    { json: { tag_name: 'v1', make_latest: true } },
    { json: { tag_name: 'v1', title: '' } },
    { query: new URLSearchParams('draft=1') },
    { method: 'PUT' },
    { path: '/api/uploads/repos/a/b/releases' },
  ];
  for (const mistake of mistakes) expect(departures({ ...sent, ...mistake })).toHaveLength(1);
});
