import { describe, expect, test } from 'vitest';
import { crashEverywhere } from '../../support/crash.ts';
import { FORGE_TYPES, forgeProject, startForge } from '../../support/forges/project.ts';
import { exits, sandbox } from '../../support/testing.ts';

const ASSETS = { 'dist/a.zip': 'one', 'dist/b.zip': 'two', 'dist/c.zip': 'three' };
const UPLOADED = { 'a.zip': 'one', 'b.zip': 'two', 'c.zip': 'three' };
const CHANGES = /^(POST|PUT|PATCH|DELETE) (?!.*generate-notes)/;
const CREATION = /^POST .*\/releases$/;
const upload = (name: string) => new RegExp(`^(POST|PUT) .*[=/]${name}`);
const refuse = () => ({ status: 400, body: { message: 'not today' } });

describe.each(FORGE_TYPES)('%s', (type) => {
  test('a dry run changes nothing, and then the release appears whole, with its notes and assets', async () => {
    const build =
      'mkdir -p dist && cd dist && echo built > "tool-$FOUNDRY_VERSION.zip" && echo 1 > "Café (x64).msi" && echo 2 > a.map';
    const entry = { type, assets: ['dist/tool-{version}.zip', 'dist/*', '!**/*.map'] };
    const releaseCommands = [{ type: 'customCommand', mark: 'build', updateFiles: build }, 'git', entry];
    const { box, forge } = await forgeProject(type, {}, { '.foundryrc': { releaseCommands } });
    box.commit('feat: speak "$(whoami)"');

    const preview = await exits(0, box.foundry('release 1.2.0 --dry-run'));
    expect(preview.output).toContain('release v1.2.0 at 127.0.0.1/acme/tool');
    expect(forge.called(CHANGES)).toEqual([]);

    const { output } = await exits(0, box.foundry('release 1.2.0'));
    const installer = type === 'gitea' ? 'Café (x64).msi' : 'Cafe.x64.msi';
    expect(forge.releases).toMatchObject([
      { title: 'v1.2.0', draft: false, prerelease: false, notes: expect.stringContaining('$(whoami)') },
    ]);
    expect(forge.assetsOf('v1.2.0')).toEqual({ 'tool-1.2.0.zip': 'built\n', [installer]: '1\n' });
    expect(forge.assetsWhenPublished).toEqual({ 'v1.2.0': ['tool-1.2.0.zip', installer] });
    expect(output).toMatch(new RegExp(`${forge.url}/acme/tool/(-/)?releases/(tag/)?v1.2.0`));
    expect(output).not.toContain(forge.token);
  });

  test('a resume keeps whole assets and replaces the others, and nobody sees the release before', async () => {
    const { box, forge } = await forgeProject(type, { assets: 'dist/*' }, ASSETS);
    forge.on(upload('c.zip'), refuse);
    expect((await exits(1, box.foundry('release 1.2.0'))).output).toContain('not today');
    expect(forge.assetsWhenPublished).toEqual({});

    for (const tag of ['v0.1.0', 'v0.2.0']) forge.seed(tag);
    forge.longestPage = 1;
    // Of the same size, so only its digest tells.
    box.write({ 'dist/b.zip': 'TWO' });
    await exits(0, box.foundry('resume'));
    expect(forge.assetsOf('v1.2.0')).toEqual({ ...UPLOADED, 'b.zip': 'TWO' });
    expect(forge.assetsWhenPublished['v1.2.0']).toHaveLength(3);
    expect(forge.called(upload('a.zip'))).toHaveLength(1);
  });

  test('nothing happens twice where replies are lost', async () => {
    const { box, forge } = await forgeProject(type, { assets: 'dist/*' }, ASSETS);
    for (const route of [CREATION, upload('b.zip'), /^PATCH/]) forge.on(route, (next) => next().then(() => 'reset'));
    await exits(0, box.foundry('release 1.2.0'));
    expect(forge.assetsOf('v1.2.0')).toEqual(UPLOADED);
    expect(forge.called(CHANGES)).toHaveLength(type === 'gitlab' ? 4 : 5);
  });

  test('killed anywhere in its step, the release appears once and whole', async () => {
    await crashEverywhere({
      within: new RegExp(`^publish:${type}`),
      async prepare() {
        const { box, forge } = await forgeProject(type, { assets: 'dist/a.zip' }, ASSETS);
        const verify = () => {
          expect([forge.assetsOf('v1.2.0'), forge.assetsWhenPublished]).toEqual([
            { 'a.zip': 'one' },
            { 'v1.2.0': ['a.zip'] },
          ]);
          expect([forge.called(CREATION).length, forge.called(upload('a.zip')).length]).toEqual([1, 1]);
        };
        return { box, verify };
      },
    });
  });

  test('the checks find a token that may only read, and a release that exists', async () => {
    const { box, forge } = await forgeProject(type);
    forge.mayWrite = false;
    expect((await exits(2, box.foundry('release 1.2.0'))).output).toContain(
      'may read acme/tool, but not make releases',
    );
    forge.mayWrite = true;
    forge.seed('v1.2.0');
    expect((await exits(2, box.foundry('release 1.2.0'))).output).toContain('already has a release of v1.2.0');
    expect(box.git('tag')).toBe('');
  });

  test('a public release gets the assets that it lacks, and none of its own is replaced', async () => {
    const { box, forge } = await forgeProject(type, { assets: 'dist/*' }, ASSETS);
    await exits(0, box.foundry(`release 1.2.0 --until ${type}`));
    const theirs = forge.seed('v1.2.0', {
      notes: 'Made by a workflow',
      assets: { 'a.zip': 'another', 'extra.txt': 'x' },
    });
    expect((await exits(1, box.foundry('resume'))).output).toMatch(/conflict: .* has another a\.zip/s);
    expect(forge.called(CHANGES)).toEqual([]);

    theirs.assets.shift();
    await exits(0, box.foundry('resume'));
    expect(forge.assetsOf('v1.2.0')).toEqual({ ...UPLOADED, 'extra.txt': 'x' });
    expect(theirs.notes).toBe('Made by a workflow');
  });

  test('each package of an independent workspace gets its own release', async () => {
    const npm = { type: 'npm', workspaces: 'independent', publish: false };
    const box = await sandbox({
      '.foundryrc': { releaseCommands: ['git', npm, { type, assets: '*.zip' }] },
      'package.json': { private: true, workspaces: ['packages/*'] },
      'packages/core/package.json': { name: '@acme/core', version: '1.0.0' },
      'packages/cli/package.json': { name: 'cli', version: '2.0.0' },
    });
    const forge = await startForge(type, box.initGit());
    for (const tag of ['@acme/core@1.0.0', 'cli@2.0.0']) box.git('tag', tag);
    box
      .commit('feat: think', { 'packages/core/core.zip': 'core' })
      .commit('fix: listen', { 'packages/cli/main.js': '' });
    await exits(0, box.foundry('release auto'));
    const notesOf = (tag: string) =>
      forge.releases.find((release) => release.tag === tag)?.notes.match(/think|listen/g);
    expect([notesOf('@acme/core@1.1.0'), notesOf('cli@2.0.1')]).toEqual([['think'], ['listen']]);
    expect([forge.assetsOf('@acme/core@1.1.0'), forge.assetsOf('cli@2.0.1')]).toEqual([{ 'core.zip': 'core' }, {}]);
  });
});
