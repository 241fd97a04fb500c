import { expect, test } from 'vitest';
import { uniqueName } from '../../support/registry.ts';
import { exits } from '../../support/testing.ts';
import { emptyProject, lonePackage, proxy, publishElsewhere, takeRuns } from './project.ts';

test("a release changes only the version's bytes, and runs npm once", async () => {
  const { box, registry, name } = await emptyProject();
  const manifest = (version: string) =>
    `\ufeff{\r\n\t"name": "${name}",\r\n\t"config": {"version": "0.0.2"},\r\n\t"version" : "${version}",\r\n\t"dependencies": {"x": "0.0.292"}}`;
  const lock = (version: string) =>
    JSON.stringify({ name, version, packages: { '': { version }, 'node_modules/y': { version: '0.0.2' } } });
  const files = (version: string) => ({
    'package.json': manifest(version),
    'package-lock.json': lock(version),
    'npm-shrinkwrap.json': lock(version),
  });
  box.write(files('0.0.2')).initGit();

  const preview = await exits(0, box.foundry('release 0.0.3 --dry-run'));
  expect(preview.output).toContain(`${name}@0.0.3 to ${registry.url} as latest`);
  expect(takeRuns(box)).toEqual([]);

  await exits(0, box.foundry('release 0.0.3'));
  for (const [path, text] of Object.entries(files('0.0.3'))) expect(box.read(path)).toBe(text);
  expect(takeRuns(box)).toEqual(['npm pack']);
  expect((await registry.packument(name)).versions['0.0.3'].gitHead).toBe(box.remoteGit('rev-parse', 'v0.0.3^{}'));
  expect(box.git('status', '--porcelain')).toBe('');
});

test('a private package is bumped and skipped, with no login', async () => {
  const { box, registry } = await lonePackage({ private: true });
  registry.logOut(box);
  const { output } = await exits(0, box.foundry('release 1.1.0'));
  expect(output).toContain('skipped: the package is private');
  expect(box.read('package.json')).toContain('1.1.0');
  expect(registry.requests).toEqual([]);
});

test('a beta never takes latest, nor does a version that became a backport while the release was stopped', async () => {
  const { box, registry, name } = await lonePackage();
  await publishElsewhere(registry, name, '1.0.0');
  await exits(0, box.foundry('release 1.1.0-beta.1'));
  await exits(0, box.foundry('release 1.1.0 --until publish:npm'));
  await publishElsewhere(registry, name, '2.0.0');
  await exits(0, box.foundry('resume'));
  expect(await registry.distTags(name)).toEqual({ latest: '2.0.0', beta: '1.1.0-beta.1', 'release-1.x': '1.1.0' });
});

test("a new scoped package goes to its scope's registry, and is public only where that is asked for", async () => {
  const scoped = await proxy();
  const npmrc = `@acme:registry=${scoped.url}\n${scoped.tokenLine(`\${ACME_LOGIN}`)}`;
  const { box, registry } = await lonePackage({ name: `@acme/${uniqueName()}` }, {}, { '.npmrc': npmrc });
  box.env.ACME_LOGIN = scoped.token;
  const { output } = await exits(0, box.foundry('release 1.0.0'));
  expect(output).toContain('a new scoped package is restricted');

  box.commit('Open up', {
    '.foundryrc': { releaseCommands: ['git', { type: 'npm', access: 'public', distTag: 'edge' }] },
  });
  await exits(0, box.foundry('release 1.1.0'));
  expect(scoped.stored.map(({ access, tag }) => [access, tag])).toEqual([
    [null, 'latest'],
    ['public', 'edge'],
  ]);
  expect(registry.requests).toEqual([]);
});

test('one package of a workspace goes out alone, to the registry of its publishConfig', async () => {
  const { box, registry, name } = await emptyProject({ directory: 'lib' });
  const other = await proxy();
  box
    .write({
      '../home/.npmrc': box.read('../home/.npmrc') + other.tokenLine(),
      'package.json': { private: true, workspaces: ['lib', 'lib/*'] },
      'lib/package.json': { name, version: '1.0.0', publishConfig: { registry: other.url, tag: 'edge' } },
      'lib/inner/package.json': { name: uniqueName(), version: '1.0.0' },
    })
    .initGit();
  await exits(0, box.foundry('release minor'));
  expect(other.stored).toMatchObject([{ name, version: '1.1.0', tag: 'edge' }]);
  expect(registry.requests).toEqual([]);
});

test('a higher tag that the registry hides keeps a backport from latest, and one that was never published does not', async () => {
  const { box, registry, name } = await lonePackage();
  await publishElsewhere(registry, name, '1.0.0');
  const other = box.git('commit-tree', '-p', 'HEAD', '-m', 'Other', 'HEAD^{tree}');
  await exits(
    0,
    box.run('git', ['tag', '-am', 'Old', 'v3.0.0', other], { env: { GIT_COMMITTER_DATE: '2020-01-01T00:00Z' } }),
  );
  expect((await exits(0, box.foundry('release 1.0.1 --dry-run'))).output).toContain('as latest');

  box.git('push', '--quiet', 'origin', `${other}:refs/tags/v2.0.0`);
  expect((await exits(0, box.foundry('release 1.0.1'))).output).toContain('the tag v2.0.0 is higher');
  expect(await registry.distTags(name)).toEqual({ latest: '1.0.0', 'release-1.x': '1.0.1' });
});
