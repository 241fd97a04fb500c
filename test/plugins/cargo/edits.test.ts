import { expect, test } from 'vitest';
import { plugin } from '../../../src/plugins/cargo/index.ts';
import { expectBump, refusalOf } from '../../support/ecosystems/bump.ts';

const V = '«1.0.0→2.1.0»';
const manifest = (name: string, rest: string): string => `[package]\nname = "${name}"\n${rest}\n`;
const needing = (requirement: string): Record<string, string> => ({
  'Cargo.toml': manifest(
    'app',
    `version = "1.0.0"\n[workspace]\n[dependencies]\nlib = { path = "lib", version = "${requirement}" }`,
  ),
  'lib/Cargo.toml': manifest('lib', 'version = "1.0.0"'),
});

test('requirements on siblings rise in their own style, and no others', async () => {
  const files = {
    'Cargo.toml': `[workspace]\nmembers = ["crates/*"]\nexclude = ["crates/old"]\npackage.version = "${V}"
[workspace.dependencies]\ncore = { path = "crates/core", version = "=${V}" }\nserde = "1.0.0"\n`,
    'crates/core/Cargo.toml': manifest('core', 'version.workspace = true'),
    'crates/old/Cargo.toml': manifest('old', 'version = "1.0.0"'),
    'crates/notes/README.md': '',
    'unlisted/Cargo.toml': manifest('unlisted', `version = "${V}"`),
    'crates/app/Cargo.toml': manifest(
      'app',
      `version = { workspace = true }
[dependencies]\ncore.workspace = true\nold = { path = "../old", version = "1.0.0" }
renamed = { package = "unlisted", path = "../../unlisted", version = "~«1.0→2.1»" }
[target.'cfg(unix)'.build-dependencies.core]\npath = "../core/"\nversion = "«1→2»"
[dev-dependencies]\ncore = { path = "../core", version = ">=1, <3" }\nunlisted = { path = "../../unlisted", version = "*" }`,
    ),
    'Cargo.lock': `[[package]]\nname = "app"\nversion = "${V}"\ndependencies = [\n "core ${V}",\n "core 0.5.0",\n]\n
[[package]]\nname = "core"\nversion = "0.5.0"\nsource = "registry+x"\n\n[[package]]\nname = "core"\nversion = "${V}"\n
[[package]]\nname = "old"\nversion = "1.0.0"\n`,
  };
  await expectBump(plugin, files, { version: '2.1.0' });
});

test('one member is released alone, and those who need it follow', async () => {
  const files = { ...needing('«1.0→2.1.0-rc.1»'), 'lib/Cargo.toml': manifest('lib', 'version = "«1.0.0→2.1.0-rc.1»"') };
  await expectBump(plugin, files, { version: '2.1.0-rc.1', options: { directory: 'lib' } });
  await expectBump(plugin, files, { version: '2.1.0-rc.1', options: { crates: ['lib'] } });
});

test.for<[Record<string, string>, object, RegExp]>([
  [needing('>=1, <2'), {}, /^Cargo.toml, line 6: the requirement ">=1, <2" does not allow 2.1.0/],
  [needing('1'), { crates: ['lip'] }, /no crate named lip.*Did you mean "lib"/],
  [{ 'Cargo.toml': manifest('app', 'version.workspace = true') }, {}, /nor set in \[workspace.package\]/],
  [{ 'Cargo.toml': manifest('app', '') }, {}, /no crate with a version/],
  [{ 'Cargo.toml': '[workspace]\nmembers = ["gone"]' }, {}, /member gone, which has no Cargo.toml/],
  [{}, {}, /^Cargo.toml does not exist/],
])('refuses %j with %j', async ([files, options, cause]) => {
  expect(await refusalOf(plugin, files, options, '2.1.0')).toMatch(cause);
});
