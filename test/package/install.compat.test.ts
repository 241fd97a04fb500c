import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { examplesOf } from '../docs/pages.ts';
import { checkout, type Sandbox } from '../support/sandbox.ts';
import { exits, sandbox } from '../support/testing.ts';
import { startLocalRegistry } from './local-registry.ts';
import { sourceCopy } from './source-copy.ts';

const RELEASE = ['release', '1.1.0'];
let source: Sandbox;
let registry: Awaited<ReturnType<typeof startLocalRegistry>>;
const specs = { tarball: '', 'git URL': '' };

beforeAll(async () => {
  [source, registry] = await Promise.all([sourceCopy(), startLocalRegistry()]);
  const { stdout } = await exits(0, source.run('npm', ['pack', '--json']));
  specs.tarball = `file:${source.path(JSON.parse(stdout)[0].filename)}`;
  specs['git URL'] = `git+${pathToFileURL(source.remote)}`;
});

afterAll(() => {
  registry?.stop();
  source?.dispose();
});

test('the built package does not name the folder that it was built in', () => {
  const files = readdirSync(source.path('dist'), { recursive: true, withFileTypes: true }).filter((one) =>
    one.isFile(),
  );
  expect(files.length).toBeGreaterThan(0);
  const naming = files.filter(({ parentPath, name }) => source.read(join(parentPath, name)).includes(source.root));
  expect(naming.map(({ name }) => name)).toEqual([]);
});

describe.for(['tarball', 'git URL'] as const)('from a %s, foundry runs a release', { timeout: 300_000 }, (from) => {
  test('as a dependency', async () => {
    const box = await newUser();
    await exits(0, box.run('npm', ['install', '--save-dev', specs[from]]));
    const installed = readdirSync(box.path('node_modules'));
    expect(installed).toEqual(expect.arrayContaining(['commander', 'cosmiconfig', 'execa', 'semver', 'simple-git']));
    expect(installed).not.toContain('esbuild');
    await expectRelease(box.commit('Add foundry'), box.path('node_modules/.bin/foundry'), RELEASE);
  });

  // From a git URL, npm replaces the global folder while it unpacks into it, and on a busy machine it can lose that race.
  test('installed globally', { retry: from === 'git URL' ? 3 : 0 }, async () => {
    const box = await newUser();
    await exits(0, box.run('npm', ['install', '--global', specs[from]]));
    await expectRelease(box, box.path('../global/bin/foundry'), RELEASE);
  });

  test('through npx', async () => {
    await expectRelease(await newUser(), 'npx', ['--yes', specs[from], ...RELEASE]);
  });
});

test("the types resolve in a consumer's project", async () => {
  const box = await newUser();
  await exits(0, box.run('npm', ['install', '--save-dev', specs.tarball]));
  box.write({
    'config.mts': examplesOf('docs/scripts-and-api.md')['foundry.config.ts']!,
    'use.mts': [
      "import { defineConfig, release } from 'foundry-release';",
      "export const exitCode: number = (await release({ version: 'minor' })).exitCode;",
      '// @ts-expect-error',
      "defineConfig({ releaseCommands: [{ type: 'npm', access: 'everyone' }] });",
    ].join('\n'),
  });
  const flags = '--noEmit --strict --target es2022 --module nodenext config.mts use.mts'.split(' ');
  await exits(0, box.run('node', [join(checkout, 'node_modules/typescript/bin/tsc'), ...flags]));
});

async function newUser(): Promise<Sandbox> {
  const box = await sandbox({
    'package.json': { name: 'app', version: '1.0.0', private: true },
    '.gitignore': 'node_modules\n',
    'foundry.config.ts': 'const releaseCommands: string[] = ["git", "npm"];\nexport default { releaseCommands };\n',
    '../global/lib/.keep': '',
  });
  box.remove('../bin/foundry');
  const settings = [
    `registry=${registry.url}`,
    `prefix=${box.path('../global')}`,
    `cache=${source.path('../npm-cache')}`,
  ];
  return box.write({ '../home/.npmrc': [...settings, 'audit=false', 'fund=false', ''].join('\n') }).initGit();
}

async function expectRelease(box: Sandbox, file: string, args: string[]): Promise<void> {
  await exits(0, box.run(file, args));
  expect(JSON.parse(box.remoteGit('show', 'v1.1.0:package.json')).version).toBe('1.1.0');
}
