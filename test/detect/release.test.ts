import { expect, test } from 'vitest';
import { sharedRegistry, uniqueName } from '../support/registry.ts';
import type { Files } from '../support/sandbox.ts';
import { log } from '../support/stories.ts';
import { exits, sandbox } from '../support/testing.ts';
import { detected, released } from './released-project.ts';

const app = (version: string, more = {}): Files => ({
  'package.json': { name: 'app', version, private: true, ...more },
  'meta.js': `export const version = '${version}';\n`,
});

test('init writes the habits with their evidence, and a release follows them', async () => {
  const box = await released(app, {
    subject: (version) => `chore: cut ${version}`,
    tag: (version) => `app-${version}`,
  });
  await exits(0, box.foundry('init'));
  expect(box.read('.foundryrc')).toMatch(/\/\/ as in app-1.1.0, app-1.0.0\n +"message": "chore: cut {version}"/);
  expect(box.read('.foundryrc')).toMatch(/\/\/ changed in app-1.1.0, app-1.0.0\n +{ "path": "meta.js"/);
  const { output } = await exits(0, box.commit('Add the config').foundry('release --version 1.2.0'));
  expect(output).not.toContain('meta.js:1');
  expect(box.git('log', '-1', '--format=%s', 'app-1.2.0')).toBe('chore: cut 1.2.0');
  expect(box.git('show', 'app-1.2.0:meta.js')).toContain("'1.2.0'");
});

test('a config keeps its defaults, and is warned of a line and a script until it names them', async () => {
  const box = await released((version) => app(version, { scripts: { test: 'exit 1' } }), {
    subject: (version) => `Cut ${version}`,
  });
  const warnings = async (config: object | string) =>
    (await exits(0, box.write({ '.foundryrc': config }).foundry('check minor'))).output.match(
      /meta\.js:1|script test/g,
    );
  const releaseCommands = ['git', 'npm'];
  expect((await warnings({ releaseCommands }))?.sort()).toEqual(['meta.js:1', 'script test']);
  expect(await warnings({ releaseCommands, leaveOut: ['meta.js', 'test'] })).toBe(null);
  const files = JSON.stringify({ type: 'files', files: [{ path: '*.js', pattern: "'{version}'" }] });
  expect(await warnings(`// CI runs npm test.\n{ "releaseCommands": [${files}, "git", "npm"] }`)).toBe(null);
  await exits(0, box.foundry('release minor'));
  expect(box.git('log', '-1', '--format=%s')).toBe('Release 1.2.0');
});

test("npm's version scripts run once each, in their order, and without their own push", async () => {
  const note = (name: string) => `echo ${name} $npm_package_version >> ../log`;
  const scripts = {
    preversion: note('pre'),
    test: note('test'),
    version: note('version'),
    postversion: `git push nowhere && ${note('post')}`,
  };
  const box = (await sandbox(app('1.0.0', { scripts }))).initGit();
  await exits(0, box.foundry('release minor --yes'));
  expect(log(box)).toEqual(['pre 1.0.0', 'test 1.0.0', 'version 1.1.0', 'post 1.1.0']);
});

test('releases that the registry never had are not uploaded, not by a resume either', async () => {
  const [registry, name] = [await sharedRegistry(), uniqueName()];
  const box = await released((version) => ({ 'package.json': { name, version } }));
  registry.logIn(box);
  const { output } = await exits(0, box.foundry('release minor --yes --until commit'));
  expect(output).toContain('"npm" uploads nothing (the project has releases, and the registry has none of them)');
  await exits(0, box.foundry('resume'));
  expect([box.git('describe', '--tags'), await registry.versions(name)]).toEqual(['v1.2.0', []]);
  await exits(0, box.foundry('init'));
  expect(box.read('.foundryrc')).toMatch(/the registry has none of them\n +"publish": false/);
});

test('a first release is uploaded, although its resume finds a tag and an empty registry', async () => {
  const [registry, name] = [await sharedRegistry(), uniqueName()];
  const box = (await sandbox({ 'package.json': { name, version: '0.0.0' }, VERSION: '0.0.0\n' })).initGit();
  registry.logIn(box);
  await exits(0, box.foundry('release 1.0.0 --yes --until publish:npm'));
  await exits(0, box.foundry('resume'));
  expect([box.remoteGit('show', 'v1.0.0:VERSION'), await registry.versions(name)]).toEqual(['1.0.0', ['1.0.0']]);
});

test("a changelog that the version script writes gets one section, the script's", async () => {
  const write = `printf '## %s\\n\\n- By the script.\\n\\n' $npm_package_version | cat - CHANGELOG.md > ../new && cp ../new CHANGELOG.md`;
  const box = (
    await sandbox({ ...app('1.0.0', { scripts: { version: write } }), 'CHANGELOG.md': '## 1.0.0\n\n- First.\n' })
  ).initGit();
  await exits(0, box.commit('feat: add wings').foundry('release 1.1.0 --yes'));
  expect(box.read('CHANGELOG.md')).toBe('## 1.1.0\n\n- By the script.\n\n## 1.0.0\n\n- First.\n');
});

test('a package with tags of its own, beside packages with one version, keeps its own lines and changelog', async () => {
  const member = (name: string, version: string) => ({
    [`packages/${name}/package.json`]: { name, version, private: true },
    [`packages/${name}/README.md`]: `See https://example.invalid/${name}/${version}/guide\n`,
  });
  const changelog = (version: string) => `# Changes\n\n## ${version}\n\n- Something\n`;
  const box = await sandbox({ 'package.json': { private: true, workspaces: ['packages/*'] } });
  box.initGit();
  for (const minor of [1, 2, 3]) {
    const [line, own] = [`4.${minor}.0`, `0.${minor}.0`];
    const publicMember = (name: string) => ({ [`packages/${name}/package.json`]: { name, version: line } });
    box.commit('Release', { ...publicMember('core'), ...publicMember('cli'), 'CHANGELOG.md': changelog(line) });
    box.git('tag', `v${line}`);
    box.commit('Release', { ...member('pages', own), 'packages/pages/CHANGELOG.md': changelog(own) });
    box.git('tag', `pages-v${own}`);
  }
  expect(await detected(box, 'files')).toMatchObject([
    { files: [{ path: 'packages/pages/README.md', package: 'pages' }] },
  ]);

  const [files] = await detected(box, 'files');
  const npm = { type: 'npm', workspaces: 'fixed', publish: false };
  const releaseCommands = [{ type: 'changelog', packages: true }, { type: 'files', ...files }, 'git', npm];
  box.commit('fix: hide what is hidden', { '.foundryrc': { releaseCommands }, 'packages/pages/a': '' });
  await exits(0, box.foundry('release patch --package pages'));
  expect(box.remoteGit('show', '--format=', '--name-only', 'pages-v0.3.1^{commit}').split('\n')).toEqual(
    ['CHANGELOG.md', 'README.md', 'package.json'].map((file) => `packages/pages/${file}`),
  );
});
