import { expect, test } from 'vitest';
import { type CrashStory, crashEverywhere } from '../support/crash.ts';
import { BowerRegistry } from '../support/ecosystems/bower-registry.ts';
import { CargoRegistry, crate } from '../support/ecosystems/cargo-registry.ts';
import type { PackageServer } from '../support/ecosystems/package-server.ts';
import { needsPythonTools, PythonIndex, uvPackage } from '../support/ecosystems/python-index.ts';
import type { Sandbox } from '../support/sandbox.ts';
import { needsTool, sandbox } from '../support/testing.ts';

const SLOW = { timeout: 300_000 };

function arrivesOnce(box: Sandbox, server: PackageServer, upload: string): CrashStory {
  const verify = (): void => {
    expect(server.names).toEqual([upload]);
    expect(server.received).toHaveLength(1);
  };
  return { box, verify };
}

test('killed anywhere among the edits, every file ends at the new version', SLOW, async () => {
  const filesAt = (version: string): Record<string, string> => ({
    VERSION: version,
    'bower.json': `{"version":"${version}"}`,
    'component.json': `{"version":"${version}"}`,
    'Cargo.toml': `[package]\nname = "app"\nversion = "${version}"`,
    'Cargo.lock': `[[package]]\nname = "app"\nversion = "${version}"`,
    'pyproject.toml': `[project]\nname = "app"\nversion = "${version}"`,
  });
  const releaseCommands = [
    { type: 'files', files: [{ path: 'VERSION', pattern: '{version}' }] },
    'component',
    ...['bower', 'cargo', 'pypi'].map((type) => ({ type, publish: false })),
  ];
  const places = await crashEverywhere({
    args: 'release minor',
    within: /^update-files/,
    async prepare() {
      const box = await sandbox({ ...filesAt('1.1.0'), '.foundryrc': { releaseCommands } });
      const verify = (): void => {
        for (const [path, text] of Object.entries(filesAt('1.2.0'))) expect(box.read(path)).toBe(text);
      };
      return { box, verify };
    },
  });
  expect(places).toContain('write Cargo.lock');
});

test('killed anywhere in pack:pypi or publish:pypi, the wheel is uploaded once', SLOW, async (context) => {
  needsPythonTools(context);
  const releaseCommands = [{ type: 'pypi', tool: 'uv', buildArgs: ['--wheel'] }];
  await crashEverywhere({
    within: /^(pack|publish):pypi/,
    async prepare() {
      const box = await sandbox({ ...uvPackage('.', 'demo_app'), '.foundryrc': { releaseCommands } });
      return arrivesOnce(box, (await new PythonIndex().start()).logIn(box), 'demo_app-1.2.0-py3-none-any.whl');
    },
  });
});

test('killed anywhere in pack:cargo or publish:cargo, the crate is uploaded once', SLOW, async (context) => {
  needsTool(context, 'cargo');
  await crashEverywhere({
    within: /^(pack|publish):cargo/,
    async prepare() {
      const box = await sandbox({
        ...crate('.', 'solo'),
        '.foundryrc': { releaseCommands: [{ type: 'cargo', verify: false }] },
      });
      return arrivesOnce(box, (await new CargoRegistry().start()).logIn(box), 'solo@1.2.0');
    },
  });
});

test('killed anywhere in register:bower, the name is registered once', SLOW, async () => {
  await crashEverywhere({
    args: 'release 1.0.0',
    within: /^register:bower/,
    async prepare() {
      const box = await sandbox({ 'bower.json': { name: 'widget' } });
      box.write({ '.foundryrc': { releaseCommands: [{ type: 'bower', url: `file://${box.remote}` }] } }).initGit();
      return arrivesOnce(box, (await new BowerRegistry().start()).logIn(box), 'widget');
    },
  });
});
