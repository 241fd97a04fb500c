import { randomBytes } from 'node:crypto';
import { expect, type TestContext, test } from 'vitest';
import { crate } from '../../support/ecosystems/cargo-registry.ts';
import { exits } from '../../support/testing.ts';
import { project } from './project.ts';

const DESCRIBED = 'version = "1.0.0"\ndescription = "A crate"\n';

async function onCratesIo(context: TestContext, manifest: string): ReturnType<typeof project> {
  const { box, registry } = await project(context, crate('.', 'solo', DESCRIBED + manifest), { verify: false });
  registry.standInFor(box, 'index.crates.io');
  box.write({ '../home/.cargo/config.toml': '' }).env.CARGO_REGISTRY_TOKEN = registry.token;
  return { box, registry };
}

test('a first crate goes to crates.io, but not by trusted publishing', async (context) => {
  const { box, registry } = await onCratesIo(context, 'license = "MIT/Apache-2.0"\ncategories = ["algorithms"]');
  const trusted = await exits(2, box.foundry('release 1.1.0', { env: { CARGO_REGISTRY_TOKEN: 'cio_tp_0123456789' } }));
  expect(trusted.output).toContain('Trusted publishing cannot create a crate');
  const { output } = await exits(0, box.foundry('release 1.1.0'));
  expect(output).toContain('https://crates.io/crates/solo/1.1.0');
  expect(registry.names).toEqual(['solo@1.1.0']);
});

test('the checks name all that crates.io would refuse', async (context) => {
  const { box } = await onCratesIo(context, '');
  const faults = `license = "Apache 2"\nhomepage = "example.invalid"\ncategories = ["algorithms", "made-up"]
keywords = ["a", "b", "c", "d", "e", "two words"]\n[dependencies]\nserde = "*"\nown = { version = "1", registry = "company" }`;
  const { output } = await exits(
    2,
    box.commit('Describe', crate('.', 'solo', DESCRIBED + faults)).foundry('check 1.1.0'),
  );
  expect(output.match(/solo (has|needs) [^,\n]*/g)).toEqual([
    'solo has the license "Apache 2"',
    'solo has a homepage that is no http or https URL.',
    'solo has 6 keywords',
    'solo has the keyword "two words"',
    'solo has the unknown category "made-up".',
    'solo needs serde at any version ("*").',
    'solo needs own from the registry company.',
  ]);
});

test('a new crate that is too large stops before the push', async (context) => {
  const { box } = await onCratesIo(context, 'license = "MIT"');
  box.commit('Add data', { 'data.bin': randomBytes(11 * 2 ** 20) });
  expect((await exits(1, box.foundry('release 1.1.0'))).output).toContain('solo 1.1.0 is over 10 MiB');
  expect(box.remoteGit('tag')).toBe('');
});
