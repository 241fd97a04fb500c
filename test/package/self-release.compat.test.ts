import { expect, onTestFinished, test } from 'vitest';
import { sharedRegistry } from '../support/registry.ts';
import { exits, sandbox } from '../support/testing.ts';
import { startLocalRegistry } from './local-registry.ts';
import { sourceCopy } from './source-copy.ts';

test('foundry releases itself with its own config, and what it published runs', { timeout: 300_000 }, async () => {
  const [source, user, registry] = await Promise.all([sourceCopy(), sandbox(), sharedRegistry()]);
  onTestFinished(() => source.dispose());
  registry.logIn(source);
  await exits(0, source.run('npm', ['run', 'foundry', '--', 'release', '99.0.0']));
  expect(source.read('../scripts-run')).toBe('lint\ntypecheck\npretest\ntest\n');
  expect(source.remoteGit('show', 'v99.0.0:docs/changelog.md')).toContain('99.0.0');
  expect(source.git('status', '--porcelain')).toBe('');

  const dependencies = await startLocalRegistry();
  onTestFinished(dependencies.stop);
  user.write({ '../home/.npmrc': `registry=${dependencies.url}\n` });
  const { tarball } = (await registry.packument('foundry-release')).versions['99.0.0'].dist;
  const { stdout } = await exits(0, user.run('npx', ['--yes', tarball, '--version']));
  expect(stdout).toBe('99.0.0\n');
});
