import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import type { TestContext } from 'vitest';
import { CargoRegistry, crate } from '../../support/ecosystems/cargo-registry.ts';
import { checkout, type Files, type Sandbox } from '../../support/sandbox.ts';
import { exits, needsTool, sandbox } from '../../support/testing.ts';

export const INHERITED = 'version.workspace = true\n';
export const WORKSPACE: Files = {
  'Cargo.toml': `[workspace]\nresolver = "2"\nmembers = ["crates/*"]\npackage.version = "1.0.0"
dependencies.base = { path = "crates/base", version = "1.0.0", registry = "local" }\n`,
  ...crate('crates/app', 'app', `${INHERITED}[dependencies]\nbase.workspace = true\n`),
  ...crate('crates/base', 'base', `${INHERITED}[dev-dependencies]\napp.path = "../app"\n`),
  ...crate('crates/xtask', 'xtask', 'version = "0.1.0"\npublish = false\n'),
};

/** A pushed project whose default registry is a new one. `olderCargo` is a version that `.ci/tools/cargo.sh` installs. */
export async function project(
  context: TestContext,
  files: Files,
  options = {},
  olderCargo?: string,
): Promise<{ box: Sandbox; registry: CargoRegistry }> {
  needsTool(context, 'cargo');
  const box = await sandbox({
    '.foundryrc': { releaseCommands: ['git', { type: 'cargo', ...options }] },
    '.gitignore': 'target\n',
    ...files,
  });
  if (olderCargo)
    symlinkSync(needsTool(context, join(checkout, 'test/tools/cargo', olderCargo, 'cargo')), join(box.bin, 'cargo'));
  const registry = (await new CargoRegistry().start()).logIn(box);
  await exits(0, box.run('cargo', ['generate-lockfile']));
  return { box: box.initGit(), registry };
}

export function sibling(name: string, requirement: string, table = 'dependencies'): string {
  return `[${table}.${name}]\npath = "../${name}"\nversion = "${requirement}"\nregistry = "local"\n`;
}
