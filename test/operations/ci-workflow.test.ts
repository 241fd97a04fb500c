import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { type ForgeType, startForge } from '../support/forges/project.ts';
import type { Files } from '../support/sandbox.ts';
import { exits, sandbox } from '../support/testing.ts';

async function project(type: ForgeType, files: Files, entries: unknown[] = []) {
  const box = (await sandbox({ '.foundryrc': { releaseCommands: [...entries, 'git', type] }, ...files })).initGit();
  return { box, forge: await startForge(type, box) };
}

test("GitHub's workflow has the least permissions, and nothing is overwritten", async () => {
  const files = {
    'package.json': { name: 'tool', version: '1.0.0', devDependencies: { 'foundry-release': '*' } },
    'pnpm-lock.yaml': '',
    '.github/workflows/release.yml': 'name: Ours\n',
  };
  const { box } = await project('github', files, ['npm']);
  box.git('switch', '--quiet', '--create', 'add-ci');
  expect((await exits(0, box.foundry('init --ci'))).output).toContain('trusted publisher');
  const { on, jobs } = parse(box.read('.github/workflows/foundry-release.yml'));
  expect(on).toEqual({ push: { branches: ['main'] } });
  expect(jobs.release.permissions).toEqual({ contents: 'write', 'pull-requests': 'write', 'id-token': 'write' });
  expect(jobs.release.steps.at(-1).run).toContain(
    'pnpm install --frozen-lockfile\npnpm exec foundry release auto --pr\n',
  );
  expect(box.read('.github/workflows/release.yml')).toBe('name: Ours\n');
  expect((await exits(2, box.foundry('init --ci'))).output).toContain('There is a release workflow already');
});

test("Gitea's workflow joins the folder in use, and its script makes the request", async () => {
  const { box, forge } = await project('gitea', { '.github/workflows/test.yml': '' });
  await exits(0, box.foundry('init --ci'));
  box.git('tag', 'v1.0.0');
  box.commit('fix: add CI').git('push', '--quiet', '--tags', 'origin', 'main');
  const { permissions, steps } = parse(box.read('.github/workflows/release.yml')).jobs.release;
  expect(permissions).toEqual({ contents: 'write', 'pull-requests': 'write' });
  // In place of the download.
  box.write({ '../bin/npx': '#!/bin/sh\nshift 3\nexec "$@"\n' });
  await exits(0, box.run('sh', ['-ec', steps.at(-1).run]));
  expect(forge.requests.open).toMatchObject([{ title: 'Release 1.0.1' }]);
});

test("GitLab's job goes beside an existing pipeline, and a missing config is written too", async () => {
  const { box } = await project('gitlab', { '.gitlab-ci.yml': 'stages: [test]\n' });
  box.remove('.foundryrc');
  const { setup, ...written } = JSON.parse((await exits(0, box.foundry('init --ci --json'))).stdout);
  expect(written).toMatchObject({ file: '.foundryrc', workflow: '.gitlab/ci/foundry-release.yml', branch: 'main' });
  expect(setup.join('\n')).toMatch(/- local: .gitlab\/ci\/foundry-release.yml.*GITLAB_TOKEN/s);
  expect(setup.join('\n').includes('not on the npm registry')).toBe(box.read(written.workflow).includes('@0.0.0 '));
  expect(parse(box.read(written.workflow))['foundry-release']).toMatchObject({
    stage: '.post',
    rules: [{ if: "$CI_COMMIT_BRANCH == 'main'" }],
  });
  expect(box.read('.gitlab-ci.yml')).toBe('stages: [test]\n');
});

test('without a forge nothing is written', async () => {
  const box = (await sandbox()).initGit();
  expect((await exits(2, box.foundry('init --ci'))).output).toContain('release auto --pr');
  expect(box.git('status', '--porcelain')).toBe('');
});
