import { deepStrictEqual } from 'node:assert';
import type { Registry } from '../../test/support/registry.ts';
import { type RegistryProxy, refusal, startProxy } from '../../test/support/registry-proxy.ts';
import { Sandbox } from '../../test/support/sandbox.ts';

export const NAME = 'tiny-greeter';
export const VERSION = '1.2.0';

export type Demo = { box: Sandbox; registry: RegistryProxy; dispose(): void };

/** A package with a few commits since 1.1.0, a bare remote, and a registry that refuses uploads until it is fixed. */
export async function createDemo(behind: Registry): Promise<Demo> {
  const box = await Sandbox.create({
    'package.json': { name: NAME, version: '1.1.0', license: 'MIT', files: ['index.js'] },
    'index.js': 'exports.greet = () => "Hello";\n',
    '.foundryrc': { releaseCommands: ['changelog', 'git', 'npm'] },
  });
  box.initGit().git('tag', 'v1.1.0');
  box.commit('feat: greet people by name', { 'index.js': 'exports.greet = (name) => "Hello, " + name;\n' });
  box.git('push', '--quiet', '--tags', 'origin', 'main');
  const registry = (await startProxy(behind)).onUpload(() => refusal(403, 'this token is read-only'));
  registry.logIn(box);
  const dispose = () => {
    registry.stop();
    box.dispose();
  };
  return { box, registry, dispose };
}

/** Asks the remote and the registry themselves, and throws unless the release finished correctly. */
export async function assertFinished({ box, registry }: Demo): Promise<void> {
  deepStrictEqual(
    {
      tagged: box.remoteGit('rev-parse', `v${VERSION}^{commit}`),
      commits: box.remoteGit('log', '--format=%s', 'v1.1.0..main'),
      uploads: registry.stored.map(({ version }) => version),
      versions: await registry.versions(NAME),
      changes: box.git('status', '--porcelain'),
    },
    {
      tagged: box.remoteGit('rev-parse', 'main'),
      commits: `Release ${VERSION}\nfeat: greet people by name`,
      uploads: [VERSION],
      versions: [VERSION],
      changes: '',
    },
  );
}
