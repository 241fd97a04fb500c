import { expect, test } from 'vitest';
import { exits } from '../../support/testing.ts';
import { githubJob, offerTrustedPublishing } from './npmjs.ts';
import {
  emptyProject,
  install,
  loggingScripts,
  lonePackage,
  PROGRAMS,
  type Program,
  proxy,
  takeScripts,
  useNode24,
} from './project.ts';

const STORIES: [Program, node: 20 | 24][] = [
  ['npm 9', 20],
  ['npm 10', 20],
  ['newest npm', 24],
  ['pnpm 9', 20],
  ['pnpm', 20],
  ['pnpm 11', 24],
  ['newest pnpm', 24],
  ['Yarn 1', 20],
  ['Bun', 20],
];

test.each(STORIES)(
  "with %s on Node %i, a workspace goes out with the scripts of the tool's own publish",
  async (program, node) => {
    const { box, registry, name } = await emptyProject({ workspaces: 'fixed' });
    const tool = PROGRAMS[program].name;
    const [base, app] = [`${name}-base`, `@${name}/app`];
    install(box, program);
    if (node === 24) useNode24(box);
    box.write({
      'package.json': { private: true, workspaces: ['packages/*'] },
      ...(tool === 'pnpm' && { 'pnpm-workspace.yaml': "packages: ['packages/*']\n" }),
      'packages/base/package.json': {
        name: base,
        version: '1.0.0',
        publishConfig: { tag: 'latest' },
        scripts: loggingScripts(),
      },
      'packages/base/README.md': 'It works.\n',
      'packages/app/package.json': {
        name: app,
        version: '1.0.0',
        dependencies: { [base]: tool === 'pnpm' ? 'workspace:^' : '^1.0.0' },
      },
    });
    await exits(0, box.run(tool, ['install', ...(tool === 'npm' ? ['--no-audit'] : [])]));
    takeScripts(box.initGit());
    const flags = { npm: [], bun: [], pnpm: ['--no-git-checks'], yarn: ['--non-interactive'] }[tool] ?? [];
    await exits(0, box.run(tool, ['publish', ...flags], { cwd: 'packages/base' }));
    const ownScripts = takeScripts(box);

    const { output } = await exits(0, box.foundry('release 2.0.0-beta.1'));

    expect(takeScripts(box)).toEqual(ownScripts.map((line) => line.replace('1.0.0', '2.0.0-beta.1')));
    expect(await registry.distTags(base)).toEqual({ latest: '1.0.0', beta: '2.0.0-beta.1' });
    expect(registry.stored.slice(1).map(({ manifest }) => manifest)).toMatchObject([
      { name: base, readme: 'It works.\n', gitHead: box.remoteGit('rev-parse', 'v2.0.0-beta.1^{}') },
      { name: app, dependencies: { [base]: '^2.0.0-beta.1' } },
    ]);
    // Yarn 1 prints warnings of its own.
    if (tool !== 'yarn') expect(output).not.toMatch(/deprecat/i);
    expect(box.git('status', '--porcelain')).toBe('');
  },
);

test.each<Program>(['pnpm 11', 'newest pnpm'])(
  '%s says where a built folder goes, with which login, tag and access',
  async (program) => {
    const { box, registry, name } = await emptyProject();
    const company = await proxy();
    install(box, program);
    useNode24(box);
    box.write({
      '.gitignore': 'dist\n',
      'pnpm-workspace.yaml': `access: public\ntag: canary\nregistries:\n  ${company.url}:\n    scopes: ['@${name}']\n`,
      'package.json': {
        name: `@${name}/tool`,
        version: '1.0.0',
        main: 'built.js',
        publishConfig: { directory: 'dist' },
        scripts: { prepack: 'mkdir -p dist && cp package.json dist/ && touch dist/built.js' },
      },
    });
    await exits(0, box.run('pnpm', ['config', 'set', `${company.url.replace('http:', '')}:_authToken`, company.token]));
    await exits(0, box.initGit().foundry('release minor'));
    expect(company.stored).toMatchObject([{ version: '1.1.0', tag: 'canary', access: 'public' }]);
    expect(registry.uploads).toEqual([]);
  },
);

test('the newest npm uploads a tarball by trusted publishing', async () => {
  const { box, registry, name } = await lonePackage({}, {}, { '.npmrc': 'save-exact=true\n' });
  install(box, 'newest npm');
  useNode24(box);
  registry.logOut(box);
  offerTrustedPublishing(registry, name);
  await exits(0, box.foundry('release 1.1.0', { env: githubJob(registry) }));
  expect(registry.stored[0]?.manifest.gitHead).toBe(box.git('rev-parse', 'HEAD'));
});
