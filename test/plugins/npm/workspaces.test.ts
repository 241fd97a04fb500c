import { expect, test } from 'vitest';
import { crashEverywhere } from '../../support/crash.ts';
import { exits } from '../../support/testing.ts';
import { emptyProject, type Project, takeRuns } from './project.ts';

type Members = Record<string, { private?: boolean; needs?: Record<string, string>; develops?: Record<string, string> }>;

/** Members are named by their folders here, and `@<name>/<folder>` on the registry. */
async function workspace(workspaces: string, members: Members): Promise<Project & { stored(): string[] }> {
  const project = await emptyProject({ workspaces });
  const { box, name, registry } = project;
  const scoped = (ranges = {}) =>
    Object.fromEntries(Object.entries(ranges).map(([key, range]) => [`@${name}/${key}`, range]));
  box.write({ 'package.json': { name: 'root', version: '1.0.0', private: true, workspaces: ['packages/*'] } });
  for (const [folder, { needs, develops, ...rest }] of Object.entries(members)) {
    const fields = { dependencies: scoped(needs), devDependencies: scoped(develops), ...rest };
    box.write({ [`packages/${folder}/package.json`]: { name: `@${name}/${folder}`, version: '1.0.0', ...fields } });
  }
  return {
    ...project,
    stored: () => registry.stored.map((upload) => `${upload.name.split('/')[1]}@${upload.version}`),
  };
}

test('when a package fails its dependants wait, and resume uploads exactly what is missing', async () => {
  const { box, registry, name, stored } = await workspace('fixed', {
    app: { needs: { left: '^1.0.0', right: '~1.0.0' } },
    base: { develops: { app: '*' } },
    left: { needs: { base: '1.0.0' } },
    right: { needs: { base: '^1.0.0' } },
    site: { private: true, needs: { app: '^1.0.0' } },
  });
  await exits(0, box.run('npm', ['install', '--package-lock-only', '--no-audit']));
  box.initGit();
  takeRuns(box);

  registry.refuseUploads(403, { name: `@${name}/right` });
  const { output } = await exits(1, box.foundry('release 2.0.0'));
  expect(output).toMatch(new RegExp(`failed +publish:npm:@${name}/right`));
  expect(stored()).toEqual(['base@2.0.0', 'left@2.0.0']);
  expect(takeRuns(box)).toHaveLength(1);

  registry.fix();
  await exits(0, box.foundry('resume'));
  expect(stored()).toEqual(['base@2.0.0', 'left@2.0.0', 'right@2.0.0', 'app@2.0.0']);
  expect(registry.uploads).toHaveLength(5);
  expect(Object.values(registry.stored[3]?.manifest.dependencies)).toEqual(['^2.0.0', '~2.0.0']);
  for (const folder of ['.', 'packages/site'])
    expect(JSON.parse(box.read(`${folder}/package.json`)).version).toBe('2.0.0');
  expect(box.remoteGit('tag')).toBe('v2.0.0');

  await exits(0, box.run('npm', ['install', '--no-audit']));
  expect(box.git('status', '--porcelain')).toBe('');
  box.write({ '../user/package.json': {} });
  await exits(0, box.run('npm', ['install', '--no-audit', `@${name}/app`], { cwd: '../user' }));
  expect(box.read(`../user/node_modules/@${name}/base/package.json`)).toContain('"version": "2.0.0"');
});

test('killed at any point of its uploads, a workspace release ends whole and uploads nothing twice', async () => {
  await crashEverywhere({
    within: /^publish:npm/,
    async prepare() {
      const { box, registry, stored } = await workspace('fixed', { left: {}, right: {} });
      const verify = () => {
        expect([stored().sort(), registry.uploads.length]).toEqual([['left@1.2.0', 'right@1.2.0'], 2]);
        expect([box.remoteGit('tag'), box.git('status', '--porcelain')]).toEqual(['v1.2.0', '']);
      };
      return { box: box.initGit(), verify };
    },
  });
});

test('independent packages go out when they changed, or when their range no longer holds', async () => {
  const { box, name, stored } = await workspace('independent', {
    base: {},
    loose: { needs: { base: '^1.0.0' } },
    tight: { needs: { base: '~1.0.0' } },
  });
  box.initGit();
  for (const folder of ['base', 'loose', 'tight']) box.git('tag', `@${name}/${folder}@1.0.0`);
  box.commit('feat: add an entry point', { 'packages/base/index.js': '' });
  await exits(0, box.foundry('release auto'));
  expect(stored()).toEqual(['base@1.1.0', 'tight@1.0.1']);
  expect(box.git('show', '--format=', '--name-only').split('\n')).toEqual([
    'packages/base/package.json',
    'packages/tight/package.json',
  ]);
  expect(box.read('packages/tight/package.json')).toContain('"~1.1.0"');
  expect(box.remoteGit('tag').split('\n')).toEqual([`@${name}/base@1.1.0`, `@${name}/tight@1.0.1`]);

  const fresh = { name: `${name}-new`, version: '0.1.0' };
  const needy = { name: `${name}-needy`, version: '0.1.0', dependencies: { [fresh.name]: '^0.1.0' } };
  box.commit('feat: add two', { 'packages/new/package.json': fresh, 'packages/needy/package.json': needy });
  const { output } = await exits(0, box.foundry(`check minor --package ${needy.name}`));
  expect(output).toContain(`needs ${fresh.name}@0.1.0, which is neither in it nor on the registry`);
});

test('packages that need each other go out together, and an expired code stops only what is left', async () => {
  const { box, registry, name, stored } = await workspace('fixed', {
    one: { needs: { two: '^1.0.0' } },
    two: { needs: { one: '^1.0.0' } },
  });
  box.initGit();
  registry.demandCodes(['111111', '222222'], 1);
  const { output } = await exits(3, box.foundry('release 1.1.0 --otp 111111'));
  expect(output).toContain(`@${name}/one, @${name}/two need each other`);
  expect(takeRuns(box)).toEqual([`npm pack --workspace=@${name}/one --workspace=@${name}/two`]);
  await exits(0, box.foundry('resume --otp 222222'));
  expect(stored()).toEqual(['one@1.1.0', 'two@1.1.0']);
});

test("neither a name that is also a folder nor npm's settings publish more than was planned", async () => {
  const { box, registry, name } = await emptyProject({ workspaces: 'fixed' });
  box
    .write({
      '.npmrc': 'include-workspace-root=true\n',
      'package.json': { name: `${name}-root`, version: '1.0.0', workspaces: ['core', `${name}/*`] },
      'core/package.json': { name, version: '1.0.0' },
      [`${name}/extra/package.json`]: { name: `${name}-extra`, version: '1.0.0', dependencies: { [name]: '^1.0.0' } },
    })
    .initGit();
  expect((await exits(0, box.foundry('release 1.1.0'))).output).toContain(`the root, ${name}-root, is not published`);
  expect(registry.uploads.map((upload) => upload.name)).toEqual([name, `${name}-extra`]);
});

test('a missing sibling, a duplicate name and a broken manifest are named, with nothing changed', async () => {
  const { box, name } = await workspace('fixed', {
    app: { needs: { inner: '^1.0.0' }, develops: { gone: 'workspace:*' } },
    inner: { private: true },
  });
  box.initGit();
  const first = await exits(2, box.foundry('release 1.1.0'));
  expect(first.output).toContain(`packages/app/package.json needs @${name}/gone, which is not in the workspace`);
  expect(first.output).toContain(`needs @${name}/inner, which is private`);

  box.commit('Add more', {
    'packages/copy/package.json': { name: `@${name}/app` },
    'packages/torn/package.json': '{\n"name": }',
  });
  const second = await exits(2, box.foundry('release 1.1.0'));
  expect(second.output).toMatch(
    /Two packages are named .*packages\/app\/package.json and .*packages\/copy\/package.json/,
  );
  expect(second.output).toContain('packages/torn/package.json, line 2');
  expect([box.git('status', '--porcelain'), box.git('tag')]).toEqual(['', '']);
});

test.each([
  ['1.0.0', 'fixed'],
  ['2.0.0', 'independent'],
])('init sees a workspace whose second package is at %s as %s', async (version, workspaces) => {
  const { box } = await workspace('fixed', { one: {} });
  box.write({ 'packages/two/package.json': { name: 'two', version } }).remove('.foundryrc');
  await exits(0, box.foundry('init'));
  expect(box.read('.foundryrc')).toMatch(new RegExp(`"workspaces": *"${workspaces}"`));
});

test('a public root goes out after the members that it needs, and an example that was never released does not', async () => {
  const { box, registry, name } = await emptyProject({ workspaces: 'fixed' });
  box
    .write({
      'package.json': {
        name,
        version: '1.0.0',
        workspaces: ['core', 'examples/*'],
        dependencies: { [`${name}-core`]: '^1.0.0' },
      },
      'core/package.json': { name: `${name}-core`, version: '1.0.0' },
      'examples/web/package.json': { name: `${name}-web`, version: '1.0.0' },
    })
    .initGit();
  const { output } = await exits(0, box.foundry('release 1.1.0'));
  expect(registry.uploads.map((upload) => upload.name)).toEqual([`${name}-core`, name]);
  expect(output).toContain(`first upload where it is published: ${name}-core@1.1.0, ${name}@1.1.0`);
});
