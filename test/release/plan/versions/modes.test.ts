import { expect, test } from 'vitest';
import { chooseRelease } from '../../../../src/release/plan/versions/choose-release.ts';
import type { Files, Sandbox } from '../../../support/sandbox.ts';
import { exits, sandbox } from '../../../support/testing.ts';
import { BUMP_ONLY, loadedProject, printed } from './project.ts';

/** Packages are given as `folder@version`, and named by their folders' last part. */
async function workspace(options: object, packages: Record<string, object>, tags: string, more: Files = {}, git = {}) {
  const manifests = Object.entries(packages).map(([id, fields]) => {
    const [folder = '', version] = id.split('@');
    return [`${folder}/package.json`, { name: folder.split('/').at(-1), version, ...fields }];
  });
  const box = await sandbox({
    'package.json': { private: true, workspaces: ['pk/*', 'examples/*'] },
    '.foundryrc': {
      releaseCommands: [
        { type: 'git', ...git },
        { ...BUMP_ONLY, ...options },
      ],
    },
    ...Object.fromEntries(manifests),
    ...more,
  });
  box.initGit();
  for (const tag of tags.split(' ')) box.git('tag', tag);
  return box;
}

const manifest = (box: Sandbox, folder: string) => JSON.parse(box.read(`${folder}/package.json`));
const versions = (box: Sandbox, folders: string) =>
  folders
    .split(' ')
    .map((one) => manifest(box, one).version)
    .join(' ');
const newTags = (box: Sandbox) => box.remoteGit('tag', '--points-at', 'main').replaceAll('\n', ' ');

test("Lerna's one version goes to what changed and its dependants, and what --package leaves out is not lost", async () => {
  const packages = {
    'pk/a@2.0.0': {},
    'pk/b@2.0.1': { dependencies: { a: '^2.0.0' } },
    'pk/c@2.0.0': {},
    'pk/d@2.0.0': {},
  };
  const lerna = { 'lerna.json': { version: '2.0.1', ignoreChanges: ['*.md'] } };
  const box = await workspace({ workspaces: 'shared' }, packages, 'v2.0.0 v2.0.1', lerna);
  box.commit('fix: fix both', { 'pk/a/x': '', 'pk/c/x': '' }).commit('feat: explain', { 'pk/d/README.md': '' });
  await exits(0, box.foundry('release auto --package a'));
  expect([newTags(box), versions(box, 'pk/a pk/b pk/c pk/d')]).toEqual(['v2.0.2', '2.0.2 2.0.2 2.0.0 2.0.0']);
  expect([manifest(box, 'pk/b').dependencies.a, JSON.parse(box.read('lerna.json')).version]).toEqual([
    '^2.0.2',
    '2.0.2',
  ]);

  await exits(0, box.foundry('release auto'));
  expect(versions(box, 'pk/a pk/b pk/c pk/d')).toBe('2.0.2 2.0.2 2.0.3 2.0.0');
  expect(await printed(box, 'next')).toBe('');
});

test('a fixed version moves what shares it, keeps a peer range, and is not blocked by fixtures', async () => {
  const packages = {
    'pk/a@4.4.2': {},
    'pk/b@4.4.2': { peerDependencies: { a: '^4.0.0' } },
    'pk/own@0.2.0': {},
    'pk/skipped@4.4.2': {},
    'pk/one@0.0.0': { name: 'a', private: true, dependencies: { gone: 'workspace:*' } },
    'examples/bare': {},
  };
  const options = { workspaces: 'fixed', ignore: ['skip*'] };
  const box = await workspace(options, packages, 'own-0.2.0 v4.4.2', { 'examples/torn/package.json': '{ "name": }' });
  await exits(0, box.foundry('release patch'));
  expect([newTags(box), versions(box, 'pk/a pk/b pk/own pk/skipped pk/one')]).toEqual([
    'v4.4.3',
    '4.4.3 4.4.3 0.2.0 4.4.2 0.0.0',
  ]);
  expect(manifest(box, 'pk/b').peerDependencies.a).toBe('^4.0.0');

  expect((await exits(2, box.foundry('next patch --package a'))).stderr).toContain('a cannot go out without b');
  await exits(0, box.foundry('release 0.3.0 --package own'));
  expect(newTags(box)).toBe('own-0.3.0');
});

test("each independent package keeps its own style of tag, the root's too, and the config can give another", async () => {
  const root = { 'package.json': { name: 'tool', version: '9.0.0', workspaces: ['pk/*'] } };
  const packages = { 'pk/a@1.0.0': { name: '@s/a' }, 'pk/b@3.0.0': {}, 'pk/new@0.1.0': { name: '@s/new' } };
  const box = await workspace({ workspaces: 'independent' }, packages, 'v9.0.0 a-v1.0.0 b-v3.0.0', root, {
    tags: { b: '{folder}/{version}' },
  });
  await exits(0, box.commit('fix: fix all', { 'cli.js': '', 'pk/a/x': '', 'pk/b/x': '' }).foundry('release auto'));
  expect(newTags(box)).toBe('a-v1.0.1 b/3.0.1 new-v0.1.0 v9.0.1');
  expect(await printed(box.commit('chore: tidy', { '.editorconfig': '' }), 'next')).toBe('');

  await exits(0, box.foundry('release 10.0.0'));
  expect([newTags(box), box.git('log', '-1', '--format=%s')]).toEqual(['v10.0.0', 'Release 10.0.0']);
});

test("a catalog's changed entry is a change to the packages that publish it", async () => {
  const catalog = (range: string) => ({
    'pnpm-workspace.yaml': `packages: [pk/*]\ncatalog:\n  dep: ${range}\n  same: ^1.0.0\n`,
  });
  const packages = {
    'pk/a@1.0.0': { dependencies: { dep: 'catalog:' } },
    'pk/b@1.0.0': { dependencies: { same: 'catalog:' }, devDependencies: { dep: 'catalog:' } },
  };
  const box = await workspace({ workspaces: 'independent' }, packages, 'a@1.0.0 b@1.0.0', catalog('^1.0.0'));
  const { version } = JSON.parse(await printed(box.commit('feat: take the new dep', catalog('^2.0.0')), 'next --json'));
  expect(version).toBe('a@1.1.0');
});

test('versions that were chosen earlier give exactly their targets, and a message names each', async () => {
  const packages = { 'pk/a@1.1.0': {}, 'pk/b@2.0.0': {}, 'pk/c@1.0.0': { dependencies: { a: '1.1.0' } } };
  const box = await workspace({ workspaces: 'independent' }, packages, 'a@1.0.0 b@1.0.0 c@1.0.0');
  const exactVersions = [
    { name: 'a', version: '1.1.0' },
    { name: 'b', version: '2.0.0' },
  ];
  const request = { packages: [], exactVersions, message: 'chore: release {name} v{version} [skip ci]' };
  const { release } = await chooseRelease(
    await loadedProject(box),
    request,
    { ask: undefined, emit: () => {} },
    { fetch: false },
  );
  expect(release).toMatchObject({
    message: 'chore: release a v1.1.0, b v2.0.0 [skip ci]',
    targets: [{ tag: 'a@1.1.0', previousTag: 'a@1.0.0', previousVersion: '1.0.0' }, { tag: 'b@2.0.0' }],
  });
});

test('a package with a version of its own is named where its range breaks, and the advice releases it', async () => {
  const packages = { 'pk/a@1.0.0': {}, 'pk/b@1.0.0': {}, 'pk/own@0.3.0': { dependencies: { a: '^1.0.0' } } };
  const box = await workspace({ workspaces: 'fixed' }, packages, 'v1.0.0 own@0.3.0');
  const warning = 'own is not in this release, and as it is published it does not take 2.0.0 of a';
  expect((await exits(0, box.foundry('release minor'))).output).not.toContain('own is not in this release');
  expect((await exits(0, box.foundry('release major'))).output).toContain(warning);
  await exits(0, box.foundry('release 0.4.0 --package own'));
  expect([newTags(box), manifest(box, 'pk/own').dependencies]).toEqual(['own@0.4.0', { a: '^2.0.0' }]);
});
