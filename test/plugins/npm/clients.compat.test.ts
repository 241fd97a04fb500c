import { expect, test } from 'vitest';
import type { Registry } from '../../support/registry.ts';
import type { Files, Sandbox } from '../../support/sandbox.ts';
import { exits } from '../../support/testing.ts';
import { emptyProject, install, PROGRAMS, type Program, publishElsewhere, takeRuns } from './project.ts';

type Story = {
  program: Program;
  /** Where this package manager's users keep the registry and the token. */
  settings(registry: Registry): Files;
  frozen: string[];
  /** How `app` asks for `base`, and what the tarball then says. */
  link: [source: string, packed: string];
  script: string;
};

const npmrc = (registry: Registry) => ({ '.npmrc': `registry=${registry.url}\n${registry.tokenLine(`\${LOGIN}`)}` });

const STORIES: Story[] = [
  {
    program: 'pnpm',
    settings: (registry) => ({
      '../home/.npmrc': registry.tokenLine(),
      'pnpm-workspace.yaml': `packages: ['packages/*']\nlinkWorkspacePackages: true\nregistry: ${registry.url}\n`,
    }),
    frozen: ['install', '--frozen-lockfile'],
    link: ['workspace:^', '^2.0.0'],
    script: 'prepublishOnly',
  },
  {
    program: 'Yarn 1',
    settings: npmrc,
    frozen: ['install', '--frozen-lockfile'],
    link: ['*', '*'],
    script: 'prepublishOnly',
  },
  {
    program: 'Yarn 4',
    settings: ({ url }) => ({
      '.yarnrc.yml': `npmRegistryServer: ${url}\nnpmAuthToken: \${LOGIN:-}\nenableTelemetry: false\nunsafeHttpWhitelist: [127.0.0.1]\n`,
    }),
    frozen: ['install', '--immutable'],
    link: ['workspace:~', '~2.0.0'],
    script: 'prepublish',
  },
  {
    program: 'Bun',
    settings: ({ url }) => ({ 'bunfig.toml': `[install]\nregistry = { url = "${url}", token = "$LOGIN" }\n` }),
    frozen: ['install', '--frozen-lockfile'],
    link: ['workspace:*', '2.0.0'],
    script: 'prepublishOnly',
  },
];

test.each(STORIES)('a $program workspace is released through a lost reply, and still installs', async (story) => {
  const { box, registry, name } = await emptyProject({ workspaces: 'fixed' });
  const [base, app, addon] = [`@${name}/base`, `@${name}/app`, `${name}-addon`];
  const program = PROGRAMS[story.program].name;
  const deadEnd = `registry=${box.env.http_proxy}/\n`;
  install(box, story.program);
  box.env.LOGIN = registry.token;
  box.write({ '../home/.npmrc': deadEnd, '../home/global-npmrc': deadEnd }).write({
    'package.json': { name: 'root', private: true, workspaces: ['packages/*'], devDependencies: { [app]: '~1.0.0' } },
    'packages/base/package.json': {
      name: base,
      version: '1.0.0',
      scripts: { [story.script]: 'echo built >> ../../../built' },
    },
    'packages/app/package.json': { name: app, version: '1.0.0', dependencies: { [base]: story.link[0] } },
    'packages/addon/package.json': {
      name: addon,
      version: '1.0.0',
      peerDependencies: { [base]: '^1.0.0' },
      devDependencies: { [base]: '1.0.0' },
    },
    ...story.settings(registry),
  });
  await exits(0, box.run(program, ['install']));
  box.initGit().remove('../built');
  takeRuns(box);

  registry.loseReplies({ name: app });
  await exits(0, box.foundry('release major'));

  const manifests = Object.fromEntries(registry.uploads.map((upload) => [upload.name, upload.manifest]));
  expect([registry.uploads.length, registry.uploads[0]?.name]).toEqual([3, base]);
  expect(manifests[app]).toMatchObject({ version: '2.0.0', dependencies: { [base]: story.link[1] } });
  expect(manifests[addon].peerDependencies).toEqual({ [base]: '^2.0.0' });
  expect(box.read('packages/app/package.json')).toContain(`"${story.link[0]}"`);
  expect(box.read('../built')).toBe('built\n');
  expect(takeRuns(box).filter((run) => / pack\b/.test(run))).toEqual(
    Array(program === 'pnpm' ? 1 : 3).fill(expect.stringMatching(`^${program} `)),
  );
  await exits(0, box.run(program, story.frozen));
  expect(box.git('status', '--porcelain')).toBe('');

  registry.logIn(box);
  box.write({ '../user/package.json': {} });
  await exits(0, box.run('npm', ['install', '--no-audit', app, addon], { cwd: '../user' }));
  expect(JSON.parse(box.read(`../user/node_modules/${base}/package.json`)).version).toBe('2.0.0');
});

const CATALOGS: Partial<Record<Program, (box: Sandbox, name: string) => Files>> = {
  pnpm: (box, name) => withYamlCatalogs(box, 'pnpm-workspace.yaml', name),
  'Yarn 4': (box, name) => withYamlCatalogs(box, '.yarnrc.yml', name),
  Bun: (_box, name) => ({
    'package.json': {
      private: true,
      workspaces: { packages: ['packages/*'], catalog: { [name]: '^1.0.0' }, catalogs: { near: { [name]: '~1.0.0' } } },
    },
  }),
};

function withYamlCatalogs(box: Sandbox, file: string, name: string): Files {
  return { [file]: `${box.read(file)}catalog:\n  ${name}: ^1.0.0\ncatalogs:\n  near:\n    ${name}: '~1.0.0'\n` };
}

test.each(STORIES.filter(({ program }) => program in CATALOGS))(
  "a $program catalog's range on a sibling follows it, and takes its users along",
  async (story) => {
    const { box, registry, name } = await emptyProject({ workspaces: 'independent' });
    const [app, addon, program] = [`${name}-app`, `${name}-addon`, PROGRAMS[story.program].name];
    install(box, story.program);
    box.env.LOGIN = registry.token;
    box.write({
      'package.json': { private: true, workspaces: ['packages/*'] },
      'packages/base/package.json': { name, version: '1.0.0' },
      'packages/app/package.json': { name: app, version: '1.0.0', dependencies: { [name]: 'catalog:' } },
      'packages/addon/package.json': { name: addon, version: '1.0.0', dependencies: { [name]: 'catalog:near' } },
      ...story.settings(registry),
    });
    await exits(0, box.write(CATALOGS[story.program]!(box, name)).run(program, ['install']));
    box.initGit();
    for (const each of [name, app, addon]) box.git('tag', `${each}@1.0.0`);
    const release = async (message: string) => {
      const earlier = registry.uploads.length;
      await exits(0, box.commit(message, { 'packages/base/index.js': `// ${message}` }).foundry('release auto'));
      await exits(0, box.run(program, story.frozen));
      expect(box.git('status', '--porcelain')).toBe('');
      return registry.uploads
        .slice(earlier)
        .map(({ manifest }) => [manifest.name, manifest.version, manifest.dependencies?.[name]])
        .sort();
    };

    expect(await release('feat: add to it')).toEqual(
      [
        [name, '1.1.0', undefined],
        [addon, '1.0.1', '~1.1.0'],
      ].sort(),
    );
    expect(await release('feat!: break it')).toEqual(
      [
        [name, '2.0.0', undefined],
        [addon, '1.0.2', '~2.0.0'],
        [app, '1.0.1', '^2.0.0'],
      ].sort(),
    );
    expect((await exits(0, box.foundry('release auto'))).output).toContain('nothing to release');
  },
);

test('a range that pnpm takes from the registry stays, so that the lock file still holds', async () => {
  const { box, registry, name } = await emptyProject({ workspaces: 'fixed', publish: false });
  await publishElsewhere(registry, name, '1.0.0');
  install(box, 'pnpm');
  box.write({
    'pnpm-workspace.yaml': 'packages: [base, app]\n',
    'base/package.json': { name, version: '1.0.0' },
    'app/package.json': { name: 'app', version: '1.0.0', dependencies: { [name]: '^1.0.0' } },
  });
  await exits(0, box.run('pnpm', ['install', '--lockfile-only']));
  expect((await exits(0, box.initGit().foundry('release 2.0.0'))).output).toContain('takes siblings from the registry');
  expect(JSON.parse(box.read('app/package.json'))).toMatchObject({
    version: '2.0.0',
    dependencies: { [name]: '^1.0.0' },
  });
  await exits(0, box.run('pnpm', ['install', '--lockfile-only', '--frozen-lockfile']));
});

test('a tarball that still has a workspace: range is not uploaded', async () => {
  const { box, registry, name } = await emptyProject();
  install(box, 'Yarn 1');
  box
    .write({
      'yarn.lock': '',
      'package.json': { name, version: '1.0.0', scripts: { prepublishOnly: 'cp built.json package.json' } },
      'built.json': { name, version: '1.1.0', dependencies: { sibling: 'workspace:*' } },
    })
    .initGit();
  expect((await exits(1, box.foundry('release 1.1.0'))).output).toContain(
    'has "sibling": "workspace:*", which works only',
  );
  expect(registry.uploads).toEqual([]);
});
