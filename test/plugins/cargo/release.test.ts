import { expect, test } from 'vitest';
import { crate, rateLimitedFor } from '../../support/ecosystems/cargo-registry.ts';
import { checksumOf, loseReply } from '../../support/ecosystems/package-server.ts';
import { exits, sandbox } from '../../support/testing.ts';
import { INHERITED, project, WORKSPACE } from './project.ts';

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
  const { output } = await exits(0, box.foundry('release 1.1.0'));
  expect(output).toContain('has solo 1.1.0 from an earlier try');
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
    'already has base 1.1.0',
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
  expect((await exits(2, box.foundry('check 1.1.0'))).output).toContain('already has solo 1.1.0');
  await exits(0, box.foundry('check 1.2.0'));
});

test('an accepted crate is not waited for, but a rate limit is', async (context) => {
  const { box, registry } = await project(context, crate('.', 'solo'), { verify: false });
  await exits(0, box.foundry('release 1.1.0 --until publish:cargo'));
  registry.hides = true;
  registry.onUpload(/solo/, rateLimitedFor(3), 9);
  const { output } = await exits(0, box.foundry('resume'));
  expect(output).toMatch(/too many new crates.*trying again in [2-5] s/);
  expect(output).not.toContain('timed out');
  expect([registry.received.length, registry.names]).toEqual([2, ['solo@1.1.0']]);
});

test('a crate that does not build stops the release before its sibling or the tag is public', async (context) => {
  const { box, registry } = await project(context, { ...WORKSPACE, 'crates/app/src/lib.rs': 'pub use base::missing;' });
  expect((await exits(1, box.foundry('release 1.1.0'))).output).toContain('pack:cargo');
  expect([box.remoteGit('tag'), registry.received]).toEqual(['', []]);
});

test('an ignored credential is not packed, and a file that changes after the packing is not sent', async (context) => {
  const files = {
    ...crate('.', 'solo', 'version = "1.0.0"\ninclude = ["src", "data/*"]\n'),
    '.gitignore': 'target\ndata\n',
  };
  const { box, registry } = await project(context, files, { verify: false, allowDirty: true });
  box.write({ 'data/id_rsa': 'secret', 'data/table.csv': '1' });
  expect((await exits(1, box.foundry('release 1.1.0'))).output).toContain('looks like a credential: data/id_rsa');
  box.remove('data/id_rsa');
  await exits(0, box.foundry('release 1.1.0 --until publish:cargo'));
  box.write({ 'data/table.csv': '2' });
  expect((await exits(1, box.foundry('resume'))).output).toContain('data/table.csv');
  box.write({ 'data/table.csv': '1' });
  await exits(0, box.foundry('resume'));
  expect(registry.received).toHaveLength(1);
});
