import { expect, test } from 'vitest';
import type { Sandbox } from '../../../support/sandbox.ts';
import { exits, sandbox } from '../../../support/testing.ts';
import { BUMP_ONLY, printed, watchGit } from './project.ts';

const NEEDS: Record<string, Record<string, string>> = {
  core: {},
  pinned: { core: '1.0.0' },
  loose: { core: '^1.0.0' },
  app: { pinned: '1.0.0' },
};

async function workspace(): Promise<Sandbox> {
  const manifests = Object.entries(NEEDS).map(([name, dependencies]) => [
    `packages/${name}/package.json`,
    { name, version: '1.0.0', dependencies },
  ]);
  const box = await sandbox({
    'package.json': { private: true, workspaces: ['packages/*'] },
    '.foundryrc': { releaseCommands: ['changelog', 'git', { ...BUMP_ONLY, workspaces: 'independent' }] },
    ...Object.fromEntries(manifests),
  });
  box.initGit();
  for (const name of Object.keys(NEEDS)) box.git('tag', `${name}@1.0.0`);
  return box;
}

const newTags = (box: Sandbox) => box.remoteGit('tag', '--points-at', 'main').split('\n');

test('auto releases what changed and what no longer fits it, and then the workspace rests', async () => {
  const box = (await workspace())
    .commit('feat: add to core', { 'packages/core/a': '' })
    .commit('feat!: site', { site: '' });
  const takeGits = await watchGit(box);
  await exits(0, box.foundry('release auto --dry-run'));
  expect(takeGits().filter((subcommand) => subcommand === 'log')).toHaveLength(1);
  expect(await printed(box, 'notes')).toMatch(/^## core\n\n### Features\n\n- add to core \(\w+\)$/);

  await exits(0, box.foundry('release auto'));
  expect(newTags(box)).toEqual(['app@1.0.1', 'core@1.1.0', 'pinned@1.0.1']);
  expect(box.read('packages/core/CHANGELOG.md')).toMatch(/## 1\.1\.0 .*\n\n### Features\n\n- add to core \(\w+\)\n$/);
  expect(box.read('packages/app/CHANGELOG.md')).toContain('### Updated dependencies\n\n- `pinned@1.0.1`');
  expect(box.exists('packages/loose/CHANGELOG.md')).toBe(false);
  expect(await printed(box, 'next')).toBe('');
});

test('a package that --package left out is released later, from its own last tag', async () => {
  const box = (await workspace()).commit('Tidy two', { 'packages/app/a': '', 'packages/loose/a': '' });
  expect((await exits(0, box.foundry('release minor --package app'))).output).toContain('left out by --package: loose');
  expect(newTags(box)).toEqual(['app@1.1.0']);

  await exits(0, box.foundry('release auto'));
  expect(newTags(box)).toEqual(['loose@1.0.1']);
  expect(await printed(box, 'notes loose@1.0.1')).toMatch(/- Tidy two \(\w+\)$/);
});

test('an exact version needs one known package, and what needs a prerelease becomes one', async () => {
  const box = await workspace();
  expect((await exits(2, box.foundry('release 2.0.0'))).stderr).toContain('needs exactly one package');
  expect((await exits(2, box.foundry('release auto --package cor'))).stderr).toContain('Did you mean "core"?');
  await exits(0, box.foundry('release 2.0.0-rc.0 --package pinned'));
  expect(newTags(box)).toEqual(['app@1.0.1-rc.0', 'pinned@2.0.0-rc.0']);
});

test('with the registry away, a version with no tag waits for its release only until a sibling is released', async () => {
  const at = (name: string, version: string) => ({ [`packages/${name}/package.json`]: { name, version } });
  const box = await sandbox({
    'package.json': { private: true, workspaces: ['packages/*'] },
    '.foundryrc': { releaseCommands: ['git', { type: 'npm', workspaces: 'independent' }] },
    ...at('core', '1.0.0'),
    ...at('addon', '1.0.0'),
  });
  box.env.npm_config_fetch_retries = '0';
  box.initGit().git('tag', 'core@1.0.0');
  box.git('tag', 'addon@1.0.0');
  box.commit('Version packages', at('addon', '2.0.0'));
  expect(await printed(box, 'next')).toMatch(/addon +1\.0\.0 +2\.0\.0 +not released yet$/);
  box.commit('Version packages', at('core', '1.0.1')).git('tag', 'core@1.0.1');
  expect(await printed(box.commit('fix: core', { 'packages/core/a': '' }), 'next')).toMatch(
    /why\n +core +1\.0\.1 +1\.0\.2 .*$/,
  );
});
