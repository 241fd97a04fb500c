import { expect, test } from 'vitest';
import { exits } from '../../../support/testing.ts';
import { emptyProject, loggingScripts, lonePackage, takeRuns, takeScripts } from '../project.ts';

const BUILD = 'mkdir -p dist && cp package.json dist/ && echo built > dist/cli.js';

test("the registry's record and the scripts are those of a plain npm publish", async () => {
  const deep = `lib/${'deep/'.repeat(25)}index`;
  const fields = {
    main: `${deep}.js`,
    directories: { bin: 'bin', man: 'man' },
    files: ['lib', 'bin', 'man'],
    repository: 'acme/tool',
    author: 'Acme <mail@example.invalid>',
    scripts: loggingScripts(),
  };
  const files = { [`${deep}.js`]: '', [`${deep}.d.ts`]: '', 'bin/tool': '', 'man/tool.1': '' };
  const { box, registry } = await lonePackage(
    fields,
    {},
    { ...files, 'README.md': '# Tool\n\nIt works.\n', AUTHORS: 'Acme\n' },
  );
  registry.onUpload(() => ({ status: 201, body: '{}' }));
  await exits(0, box.foundry('release 1.1.0'));
  const scripts = takeScripts(box);
  await exits(0, box.run('npm', ['publish']));
  expect(scripts).toEqual(takeScripts(box));
  expect(scripts).toHaveLength(6);
  const [ours, plain] = registry.requests.filter(({ upload }) => upload).map(({ body }) => JSON.parse(String(body)));
  expect(ours).toEqual(plain);
  expect(ours.versions['1.1.0']).toMatchObject({
    readme: '# Tool\n\nIt works.\n',
    gitHead: box.git('rev-parse', 'HEAD'),
  });
});

test('a tarball that could not work stops the release before the push, and each stop names its key', async () => {
  const { box, registry } = await lonePackage({ main: 'dist/index.js', dependencies: { tool: 'file:../tool' } });
  const { output } = await exits(1, box.foundry('release 1.1.0'));
  expect(output).toContain('lacks dist/index.js ("main")');
  expect(output).toContain('"allowMissingEntryPoints": true');
  expect(output).toContain('"allowLocalDependencies": ["tool"]');
  expect([box.remoteGit('tag'), registry.uploads]).toEqual(['', []]);

  await exits(0, box.foundry('abort --yes'));
  const entry = { type: 'npm', allowMissingEntryPoints: true, allowLocalDependencies: ['tool'] };
  await exits(
    0,
    box.commit('Allow it', { '.foundryrc': { releaseCommands: ['git', entry] } }).foundry('release 1.1.0'),
  );
  expect(registry.stored).toHaveLength(1);
});

test('a built folder is published as npm would pack it, while the source gets the version and runs the scripts', async () => {
  const fields = { bin: './cli.js', scripts: { ...loggingScripts(), prepack: BUILD } };
  const { box, registry } = await lonePackage(fields, { publishDirectory: 'dist' }, { '.gitignore': 'dist\n' });
  await exits(0, box.foundry('release 1.1.0'));
  expect(takeScripts(box)).toEqual(
    ['prepublishOnly', 'prepare', 'postpack', 'publish', 'postpublish'].map((name) => `${name} 1.1.0`),
  );
  expect(box.remoteGit('show', 'v1.1.0:package.json')).toContain('1.1.0');
  expect(takeRuns(box)).toEqual([]);
  const { stdout } = await exits(
    0,
    box.run('npm', ['pack', '--dry-run', '--json', '--ignore-scripts'], { cwd: 'dist' }),
  );
  expect(stdout).toContain(registry.stored[0]?.manifest.dist.shasum);
});

test('a built folder with the old version is not published', async () => {
  const { box, registry, name } = await lonePackage(
    { publishConfig: { directory: 'dist' } },
    {},
    { '.gitignore': 'dist\n' },
  );
  await exits(0, box.run('sh', ['-c', BUILD]));
  expect((await exits(1, box.foundry('release 1.1.0'))).output).toContain(`holds ${name}@1.0.0, not ${name}@1.1.0`);
  expect([box.remoteGit('tag'), registry.uploads]).toEqual(['', []]);
});

test('"directory" that names a copy of the source is refused, as the tag would hold the old version', async () => {
  const { box } = await lonePackage({}, { directory: 'dist' }, { '.gitignore': 'dist\n' });
  await exits(0, box.run('sh', ['-c', BUILD]));
  expect((await exits(1, box.foundry('release 1.1.0'))).output).toContain('"publishDirectory" to "dist"');
  expect(box.remoteGit('tag')).toBe('');
});

test("a workspace's scripts keep their order, Lerna's root first, and like-named tarballs stay apart", async () => {
  const { box, registry, name } = await emptyProject({ workspaces: 'fixed' });
  const log = (word: string) => `echo ${word} >> '${box.root}/scripts'`;
  const member = (own: string, fields: object) => ({ name: own, version: '1.0.0', ...fields });
  box.write({
    'lerna.json': { version: '1.0.0' },
    'package.json': { private: true, workspaces: ['packages/*'], scripts: { prepack: log('root') } },
    'packages/a/package.json': member(`${name}-a`, { scripts: { prepack: log('build-a') } }),
    'packages/b/package.json': member(`@${name}/b`, {
      scripts: { prepublishOnly: log('test-b-$npm_config_tag') },
      dependencies: { [`${name}-a`]: '1.0.0' },
    }),
    'packages/c/package.json': member(`${name}-b`, { dependencies: { [`@${name}/b`]: '1.0.0' } }),
  });
  await exits(0, box.initGit().foundry('release 2.0.0-rc.1'));
  expect(takeScripts(box)).toEqual(['root', 'build-a', 'test-b-rc']);
  expect(registry.stored.map(({ manifest }) => manifest.name)).toEqual([`${name}-a`, `@${name}/b`, `${name}-b`]);
});

test('a postpublish script that fails runs again alone', async () => {
  const { box, registry } = await lonePackage({
    scripts: { publish: loggingScripts().publish, postpublish: 'test -f ../ready' },
  });
  expect((await exits(1, box.foundry('release 1.1.0'))).output).toContain('the postpublish script of');
  await exits(0, box.write({ '../ready': '' }).foundry('resume'));
  expect([takeScripts(box), registry.uploads.length]).toEqual([['publish 1.1.0'], 1]);
});
