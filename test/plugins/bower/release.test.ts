import { expect, test } from 'vitest';
import { BowerRegistry } from '../../support/ecosystems/bower-registry.ts';
import { loseReply } from '../../support/ecosystems/package-server.ts';
import type { Sandbox } from '../../support/sandbox.ts';
import { exits, sandbox } from '../../support/testing.ts';

async function project(fields: object = {}): Promise<{ box: Sandbox; registry: BowerRegistry }> {
  const box = await sandbox({ '.foundryrc': { releaseCommands: ['bower', 'git'] } });
  const repository = { type: 'git', url: `file://${box.remote}` };
  box.write({ 'bower.json': { name: 'widget', version: '0.9.0', repository, ...fields } }).initGit();
  return { box, registry: (await new BowerRegistry().start()).logIn(box) };
}

test('only 1.0.0 is registered, and once although the reply is lost', async () => {
  const { box, registry } = await project();
  await exits(0, box.foundry('release patch'));
  expect(registry.received).toEqual([]);
  registry.onUpload(/widget/, loseReply);
  const { output } = await exits(0, box.foundry('release major'));
  expect(output).not.toContain('without bower');
  expect(registry.received.map(({ name, bytes }) => `${name} ${bytes}`)).toEqual([`widget file://${box.remote}`]);
  expect(JSON.parse(box.remoteGit('show', 'v1.0.0:bower.json')).version).toBe('1.0.0');
});

test('a first release on main is registered, after a refusal too', async () => {
  const { box, registry } = await project();
  registry.onUpload(/widget/, () => ({ status: 400 }));
  await exits(1, box.foundry('release 1.0.0'));
  await exits(0, box.foundry('resume'));
  expect(registry.names).toEqual(['widget']);
});

test("someone else's name is found by the checks, and a private package needs none", async () => {
  const { box, registry } = await project();
  registry.stored.push({ name: 'widget', bytes: Buffer.from('https://example.invalid/other.git') });
  expect((await exits(2, box.foundry('release 1.0.0'))).output).toContain('widget is registered for');
  box.commit('Keep it private', { 'bower.json': { name: 'widget', private: true } });
  await exits(0, box.foundry('release 1.0.0'));
  expect(registry.received).toEqual([]);
});

test('a registry that takes no new packages is asked once, and the advice finishes the release', async () => {
  const { box, registry } = await project();
  // As bower/registry's server answers every POST.
  const closed = { status: 500, type: 'text/html', body: 'Registering bower package names is not supported anymore.' };
  registry.onUpload(/widget/, () => closed, Infinity);
  expect((await exits(1, box.foundry('release 1.0.0'))).output).toMatch(
    /not supported anymore.*--skip register:bower/s,
  );
  expect(registry.received).toHaveLength(1);
  await exits(0, box.foundry('resume --skip register:bower'));
});

test('the public registry is closed, so the release warns and goes on without a request to it', async () => {
  const box = await sandbox({ '.foundryrc': { releaseCommands: ['bower', 'git'] } });
  box.write({ 'bower.json': { name: 'widget', repository: `file://${box.remote}` } }).initGit();
  expect((await exits(0, box.foundry('release 1.0.0'))).output).toContain('widget is not registered');
  expect(box.remoteGit('tag')).toBe('v1.0.0');
});
