import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startLocalRegistry } from '../package/local-registry.ts';
import { sourceCopy } from '../package/source-copy.ts';
import { checkout, type Sandbox } from '../support/sandbox.ts';
import { exits, sandbox, until } from '../support/testing.ts';
import { examplesOf } from './pages.ts';

const DOCKER_REGISTRY = join(checkout, 'test/tools/docker-registry/usr/bin/docker-registry');

async function startDockerRegistry(box: Sandbox): Promise<string> {
  const config = { version: '0.1', storage: { inmemory: {} }, http: { addr: '127.0.0.1:0' } };
  const { output } = box.write({ '../registry.yml': config }).start(DOCKER_REGISTRY, ['serve', '../registry.yml']);
  await until(() => /listening on 127/.test(output()));
  return `http://${output().match(/listening on ([\d.:]+)/)![1]}`;
}

test("the guide's plugin and its test run from an installed tarball", { timeout: 400_000 }, async (context) => {
  if (!existsSync(DOCKER_REGISTRY) && !process.env.TESTS_MAY_NOT_SKIP) context.skip('.ci/tools/recipes.sh has not run');
  const [source, npmRegistry] = await Promise.all([sourceCopy(), startLocalRegistry()]);
  onTestFinished(() => {
    npmRegistry.stop();
    source.dispose();
  });
  const [{ filename }] = JSON.parse((await exits(0, source.run('npm', ['pack', '--json']))).stdout);
  const box = await sandbox({
    ...examplesOf('docs/plugins.md'),
    'local-registry.mjs': readFileSync(new URL('fixtures/local-registry.mjs', import.meta.url)),
    'package.json': { private: true },
    '.gitignore': 'node_modules\n',
    '../home/.npmrc': `registry=${npmRegistry.url}\naudit=false\n`,
  });
  await exits(0, box.run('npm', ['install', '--save-dev', source.path(filename), 'valibot']));
  box.initGit().env.REGISTRY_URL = await startDockerRegistry(box);
  const foundry = (args: string) => box.run('node_modules/.bin/foundry', args.split(' '));
  const inRegistry = async (call: string) =>
    (
      await exits(
        0,
        box.run('node', ['-e', `import('./local-registry.mjs').then((it) => it.${call}).then(console.log)`]),
      )
    ).stdout.trim();

  expect((await exits(2, foundry('release 1.2.0'))).stderr).toContain('acme/app:candidate is not there');
  const digest = await inRegistry("pushImage('candidate', 'acme/app').then(({ digest }) => digest)");
  await exits(0, foundry('release 1.2.0 --until publish:git'));
  await inRegistry("pushImage('candidate', 'acme/app')");
  box.remove('.git/foundry/root/work/packed');
  await exits(0, foundry('resume'));
  for (const tag of ['1.2.0', '1.2', '1']) expect(await inRegistry(`digestOf('acme/app', '${tag}')`)).toBe(digest);

  expect((await exits(0, box.run('node', ['--test', 'image-tags.test.mjs']))).stdout).toMatch(/pass 1/);
});
