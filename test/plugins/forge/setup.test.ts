import { expect, test } from 'vitest';
import { forgeProject } from '../../support/forges/project.ts';
import { exits } from '../../support/testing.ts';

test("init finds a self-hosted GitLab, and a job's own token makes the release", async () => {
  const { box, forge } = await forgeProject('gitlab', {}, { '.gitlab-ci.yml': '' });
  box.remove('.foundryrc');
  await exits(0, box.foundry('init'));
  expect(box.read('.foundryrc').match(/"(github|gitlab|gitea)"/g)).toEqual(['"gitlab"']);

  const env = { GITLAB_TOKEN: undefined, CI_JOB_TOKEN: forge.jobToken, CI_API_V4_URL: forge.apiUrl };
  await exits(0, box.commit('Add a config').foundry('release 1.2.0', { env }));
  expect(forge.assetsWhenPublished).toEqual({ 'v1.2.0': [] });
});

test('a forge that is not the remote is told the commit for the tag', async () => {
  const { box, forge } = await forgeProject('gitea');
  box.git('remote', 'set-url', 'origin', box.remote);
  expect((await exits(2, box.foundry('release 1.2.0'))).output).toContain('No remote is on a forge.');

  const entry = { type: 'gitea', repository: `${forge.url}/acme/tool` };
  await exits(0, box.commit('Name it', { '.foundryrc': { releaseCommands: ['git', entry] } }).foundry('release 1.2.0'));
  expect(forge.called(/^POST/)[0]?.json.target_commitish).toBe(box.git('rev-parse', 'v1.2.0^{commit}'));
});

test('a forge never gets to make the tag itself, nor a release that lacks an asset', async () => {
  const releaseCommands = [
    { type: 'customCommand', commit: 'true' },
    { type: 'git', push: false },
    { type: 'github', assets: 'dist/tool.zip' },
  ];
  const { box, forge } = await forgeProject('github', {}, { '.foundryrc': { releaseCommands } });
  expect((await exits(1, box.foundry('release 1.2.0'))).output).toMatch(/pack:github.*no file matches dist\/tool.zip/s);
  box.write({ 'dist/tool.zip': 'tool' });
  expect((await exits(1, box.foundry('resume'))).output).toContain('v1.2.0, which is not on origin');
  expect(forge.releases).toEqual([]);
});

test('assets and options that cannot work are refused before anything changes', async () => {
  const { box, forge } = await forgeProject(
    'github',
    {},
    { 'dist/a/x.zip': '1', 'dist/b/x.zip': '2', 'dist/empty': '' },
  );
  const refusal = async (...entries: unknown[]) => {
    box.commit('Try', { '.foundryrc': { releaseCommands: entries } });
    return (await exits(2, box.foundry('release 1.2.0'))).output;
  };
  expect(await refusal('git', { type: 'github', assets: 'dist/**/*.zip' })).toContain('would both be the asset x.zip');
  expect(await refusal('git', { type: 'github', assets: 'dist/empty' })).toContain('dist/empty has 0 bytes');
  expect(await refusal({ type: 'github', assets: 'dits/*' }, 'git')).toMatch(/not on origin.*No file matches dits/s);
  expect(await refusal('git', { type: 'gitlab', draft: true })).toContain('GitLab has no draft releases');
  expect(await refusal({ type: 'git', tag: false }, 'github')).toContain('belongs to a tag');
  forge.on(/^GET/, () => ({ status: 200, body: '<html>Sign in</html>' }));
  expect(await refusal('git', 'github')).toContain('did not answer as GitHub does');
  expect(box.git('tag')).toBe('');
});
