import { existsSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { GITEA, type RealGitea, startGitea } from '../../support/forges/real-gitea.ts';
import { gitProject, versionFile } from '../../support/stories.ts';
import { exits } from '../../support/testing.ts';

describe.runIf(existsSync(GITEA))('on a real Gitea', () => {
  let gitea: RealGitea;
  beforeAll(async () => {
    gitea = await startGitea();
  });
  afterAll(() => gitea?.stop());

  async function hostedProject(name: string, options = {}) {
    const box = await gitProject(['changelog', versionFile, 'git', { type: 'gitea', ...options }]);
    box.git('tag', '--force', 'v1.0.0');
    box.commit('feat: speak');
    return { box, repository: await gitea.host(box, name) };
  }

  test('a release that another CI runner finishes has its notes and its asset, once', async () => {
    const { box, repository } = await hostedProject('assets', { assets: 'notes é.txt' });
    box.commit('Add the asset', { 'notes é.txt': 'the asset' }).git('push', '--quiet', 'origin', 'main');
    const env = { CI: 'true' };
    await exits(0, box.foundry('release auto --until publish:gitea', { env }));
    box.git('clone', '--quiet', box.git('remote', 'get-url', 'origin'), '../runner');
    await exits(0, box.foundry('resume', { env, cwd: '../runner' }));
    await exits(0, box.foundry('release 1.1.0 --from publish', { env, cwd: '../runner' }));

    const releases = await repository.call('GET', '/releases');
    expect(releases).toMatchObject([
      { tag_name: 'v1.1.0', draft: false, body: expect.stringContaining('speak'), assets: [{ name: 'notes é.txt' }] },
    ]);
    expect(await repository.download(releases[0].assets[0].browser_download_url)).toBe('the asset');
    expect(box.git('ls-remote', 'origin', 'refs/foundry/*')).toBe('');
  });

  test.for(['merge', 'squash', 'rebase'])('a protected branch is released by a request and its %s', async (method) => {
    const { box, repository } = await hostedProject(method);
    const run = () => exits(0, box.foundry('release auto --pr', { env: { CI: 'true' } }));
    const open = () => repository.call('GET', '/pulls?state=open');
    await run();
    box.commit('feat!: shout').git('push', '--quiet', 'origin', 'main');
    await repository.call('POST', '/branch_protections', { rule_name: 'main', enable_push: false });
    await run();
    await run();
    expect(await open()).toMatchObject([{ number: 1, title: 'Release 2.0.0', body: expect.stringContaining('shout') }]);
    expect(await repository.call('GET', '/releases')).toEqual([]);

    await repository.merge(1, method);
    box.git('pull', '--quiet', '--ff-only', 'origin', 'main');
    await run();
    await run();
    expect(await repository.call('GET', '/releases')).toMatchObject([
      { tag_name: 'v2.0.0', draft: false, body: expect.stringContaining('shout') },
    ]);
    expect((await repository.call('GET', '/tags/v2.0.0')).commit.sha).toBe(box.git('rev-parse', 'HEAD'));
    expect([box.git('show', 'v2.0.0:VERSION'), await open()]).toEqual(['2.0.0', []]);
  });

  test('a push that its protection refuses leaves no tag, and names --pr', async () => {
    const { box, repository } = await hostedProject('refusing');
    await repository.call('POST', '/branch_protections', { rule_name: 'main', enable_push: false });
    expect((await exits(1, box.foundry('release auto'))).output).toContain('with --pr');
    expect(box.git('ls-remote', 'origin', 'v1.1.0')).toBe('');
  });
});
