import { expect, type TestContext, test } from 'vitest';
import { CargoRegistry, crate } from '../../support/ecosystems/cargo-registry.ts';
import { checksumOf, loseReply } from '../../support/ecosystems/package-server.ts';
import type { Files, Sandbox } from '../../support/sandbox.ts';
import { exits, needsTool, sandbox } from '../../support/testing.ts';

const INHERITED = 'version.workspace = true\n';
const WORKSPACE: Files = {
  'Cargo.toml': `[workspace]\nresolver = "2"\nmembers = ["crates/*"]\npackage.version = "1.0.0"
dependencies.base = { path = "crates/base", version = "1.0.0", registry = "local" }\n`,
  ...crate('crates/app', 'app', `${INHERITED}[dependencies]\nbase.workspace = true\n`),
  ...crate('crates/base', 'base', `${INHERITED}[dev-dependencies]\napp.path = "../app"\n`),
  ...crate('crates/xtask', 'xtask', 'version = "0.1.0"\npublish = false\n'),
};

async function project(
  context: TestContext,
  files: Files,
  options = {},
): Promise<{ box: Sandbox; registry: CargoRegistry }> {
  needsTool(context, 'cargo');
  const box = await sandbox({
    '.foundryrc': { releaseCommands: ['git', { type: 'cargo', ...options }] },
    '.gitignore': 'target\n',
    ...files,
  });
  const registry = (await new CargoRegistry().start()).logIn(box);
  await exits(0, box.run('cargo', ['generate-lockfile']));
  return { box: box.initGit(), registry };
}

test('a workspace goes out in order, and resume publishes exactly what is missing', async (context) => {
  const { box, registry } = await project(context, WORKSPACE);
  registry.isPrivate = true;
  registry
    .onUpload(/base/, loseReply)
    .onUpload(/app/, () => ({ status: 403, body: '{"errors":[{"detail":"not an owner"}]}' }));
  const { output } = await exits(1, box.foundry('release major'));
  expect(output).toMatch(/publish:cargo:app.*not an owner/);
  await exits(0, box.foundry('resume'));
  expect(registry.received.map(({ name }) => name)).toEqual(['base@2.0.0', 'app@2.0.0', 'app@2.0.0']);
  expect(registry.stored[1]?.needs).toMatchObject([{ name: 'base', version_req: '^2.0.0' }]);
  await exits(0, box.run('cargo', ['metadata', '--locked', '--format-version=1']));
  expect(box.git('status', '--porcelain')).toBe('');
  // With the journal gone, the crates are still known for ours.
  await exits(0, box.foundry('release 2.0.0 --from publish'));
  expect(registry.received).toHaveLength(3);
});

test("someone else's crate is a conflict", async (context) => {
  const { box, registry } = await project(context, crate('.', 'solo'));
  await exits(0, box.foundry('release 1.1.0 --until publish:cargo'));
  registry.stored.push({ name: 'solo@1.1.0', bytes: Buffer.from('theirs'), needs: [] });
  expect((await exits(1, box.foundry('resume'))).output).toContain('solo 1.1.0 that this release did not pack');
  expect(registry.received).toEqual([]);
});

test('a lost reply from a registry that hides the crate is no failure', async (context) => {
  const { box, registry } = await project(context, crate('.', 'solo'), { verify: false });
  registry.hides = true;
  registry.onUpload(/solo/, loseReply);
  const { output } = await exits(0, box.foundry('release 1.1.0', { env: { FOUNDRY_NETWORK_TIMEOUT: '2' } }));
  expect(output).toContain('does not show solo 1.1.0 yet');
  expect(registry.names).toEqual(['solo@1.1.0']);
});

test('the checks name all that cargo would refuse after the push', async (context) => {
  const needsXtask = `${INHERITED}[dependencies]\nbase.path = "../base"\nxtask = { path = "../xtask", version = "0.1" }\n`;
  const { box, registry } = await project(context, { ...WORKSPACE, ...crate('crates/app', 'app', needsXtask) });
  registry.logIn(box, '').stored.push({ name: 'base@1.1.0', bytes: Buffer.from('theirs'), needs: [] });
  box.write({ 'crates/base/notes.txt': '', 'unpacked.txt': '' });
  const { output } = await exits(2, box.foundry('release 1.1.0'));
  for (const cause of [
    'cargo login --registry local',
    'needs base by path alone',
    'xtask, which is never',
    'track notes.txt,',
    '1.1.0 of base is already',
  ]) {
    expect(output).toContain(cause);
  }
  expect(box.git('status', '--porcelain', '--ignored')).toBe('?? crates/base/notes.txt\n?? unpacked.txt');
});

test('a registry with a git index is asked too', async (context) => {
  const { box } = await project(context, crate('.', 'solo'), { registry: 'old' });
  const entry = { name: 'solo', vers: '1.1.0', cksum: checksumOf({ name: 'solo', bytes: Buffer.from('theirs') }) };
  const index = (await sandbox({ 'so/lo/solo': JSON.stringify(entry) })).initGit({ remote: false });
  Object.assign(box.env, {
    CARGO_REGISTRIES_OLD_INDEX: `file://${index.project}`,
    CARGO_REGISTRIES_OLD_TOKEN: 'a-token',
  });
  expect((await exits(2, box.foundry('check 1.1.0'))).output).toContain('1.1.0 of solo is already');
  await exits(0, box.foundry('check 1.2.0'));
});
