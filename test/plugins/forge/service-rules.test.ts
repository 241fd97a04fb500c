import { expect, test } from 'vitest';
import { forgeProject } from '../../support/forges/project.ts';
import { exits } from '../../support/testing.ts';

const ASSET = { 'dist/a.zip': 'one' };

test('GitHub: a blank list of scopes and more than 1,000 releases are no obstacle', async () => {
  const { box, forge } = await forgeProject('github');
  forge.scopes = '';
  for (let patch = 0; patch <= 1000; patch++) forge.seed(`v0.0.${patch}`);
  expect((await exits(2, box.foundry('release 0.0.0'))).output).toContain('already has a release of v0.0.0');
  await exits(0, box.foundry('release 1.2.0'));
  expect(forge.latest).toBe('v1.2.0');
});

test('GitHub: nothing is sent to an immutable release, and the advice finishes the release', async () => {
  const { box, forge } = await forgeProject('github', { assets: 'dist/*' }, ASSET);
  await exits(0, box.foundry('release 1.2.0 --until publish:github'));
  forge.seed('v1.2.0', { immutable: true });
  expect((await exits(1, box.foundry('resume'))).output).toMatch(/is immutable.*--skip publish:github/s);
  expect(forge.called(/uploads/)).toEqual([]);
  await exits(0, box.foundry('resume --skip publish:github'));
});

test('GitLab: a package registry that is off is found first, and any file name gets its link', async () => {
  const assets = { 'tool_1.2.0+deb12.deb': 'plus', [`${'long'.repeat(32)}.zip`]: 'long', 'a.zip': 'plain' };
  const files = Object.fromEntries(Object.entries(assets).map(([name, text]) => [`dist/${name}`, text]));
  const { box, forge } = await forgeProject('gitlab', { assets: 'dist/*' }, files);
  forge.hasPackageRegistry = false;
  expect((await exits(2, box.foundry('release 1.2.0'))).output).toContain(
    'package registry of acme/tool is turned off',
  );
  forge.hasPackageRegistry = true;
  await exits(0, box.foundry('release 1.2.0'));
  expect(forge.assetsOf('v1.2.0')).toEqual(assets);
  const { links } = forge.called(/^POST .*releases$/)[0]!.json.assets;
  expect(links.flatMap((link: any) => link.direct_asset_path ?? [])).toEqual(['/a.zip']);
});

test('Gitea: a draft that the tag would publish is refused, and the missing event is named', async () => {
  const { box, forge } = await forgeProject('gitea', { assets: 'dist/*' }, ASSET);
  forge.seed('v1.2.0', { draft: true, assets: { 'a.zip': 'old' } });
  forge.hasAttachments = false;
  const refused = await exits(2, box.foundry('release 1.2.0'));
  expect(refused.output).toMatch(/pushing the tag would publish.*attachments turned off/s);
  expect(box.remoteGit('tag')).toBe('');

  forge.releases.length = 0;
  forge.hasAttachments = true;
  expect((await exits(0, box.foundry('release 1.2.0'))).output).toContain('not "published"');
  expect(forge.events).toEqual(['updated']);
});

test('Gitea: a draft stays one although the server handles the pushed tag late', async () => {
  const { box, forge } = await forgeProject('gitea', { assets: 'dist/*', draft: true }, ASSET);
  forge.isQueueStopped = true;
  forge.on(/^POST .*assets/, (next) => {
    forge.isQueueStopped = false;
    return next();
  });
  await exits(0, box.foundry('release 1.2.0'));
  expect(forge.releases).toMatchObject([{ draft: true, assets: [{ name: 'a.zip' }] }]);
});

test('an untracked credential among the assets stops the release before the push, unless it is allowed', async () => {
  const { box, forge } = await forgeProject('github', { assets: 'dist/*' }, { ...ASSET, 'dist/id_rsa': 'made up' });
  const { exitCode, output } = await box.foundry('release 1.2.0');
  expect(exitCode, output).not.toBe(0);
  expect(output).toMatch(/id_rsa.*allowFiles/s);
  expect(box.remoteGit('tag')).toBe('');

  await box.foundry('abort --yes');
  const entry = { type: 'github', assets: 'dist/*', allowFiles: ['dist/id_rsa'] };
  await exits(
    0,
    box.commit('Allow it', { '.foundryrc': { releaseCommands: ['git', entry] } }).foundry('release 1.2.0'),
  );
  expect(Object.keys(forge.assetsOf('v1.2.0'))).toEqual(['a.zip', 'id_rsa']);
});
