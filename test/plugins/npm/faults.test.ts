import { expect, test } from 'vitest';
import { crashEverywhere } from '../../support/crash.ts';

import { exits } from '../../support/testing.ts';
import { emptyProject, lonePackage, publishElsewhere, takeRuns } from './project.ts';

test('the registry refuses the upload, and resume finishes once the cause is fixed', async () => {
  const { box, registry, name } = await lonePackage();
  registry.refuseUploads();
  const { output } = await exits(1, box.foundry('release 1.2.0'));
  expect(output).toMatch(/failed +publish:npm .*uploads are switched off/);
  expect(registry.uploads).toHaveLength(1);
  registry.fix();
  await exits(0, box.foundry('resume'));
  expect(await registry.versions(name)).toEqual(['1.2.0']);
  expect(box.remoteGit('rev-list', '--count', 'main')).toBe('2');
});

test('a busy registry is tried again, and an upload whose reply is lost is not sent twice', async () => {
  const { box, registry } = await lonePackage();
  registry.loseReplies().refuseUploads(503, { times: 1 });
  await exits(0, box.foundry('release 1.2.0'));
  expect([registry.uploads.length, registry.stored.length]).toEqual([2, 1]);
});

test('a version that the registry accepts and hides is done', async () => {
  const { box, registry } = await lonePackage();
  registry.hideNewVersions();
  const { output } = await exits(0, box.foundry('release 1.2.0'));
  expect(output).not.toMatch(/does not show|Waiting/);
  expect(registry.requests.at(-1)?.method).toBe('PUT');
  expect(registry.uploads).toHaveLength(1);
});

test('a lost reply, then a hidden version and a refused second upload, is no failure', async () => {
  const { box, registry, name } = await lonePackage();
  registry.hideNewVersions().loseReplies({ times: 1 });
  await exits(0, box.foundry('release 1.2.0'));
  expect(registry.uploads).toHaveLength(2);
  expect(await registry.versions(name)).toEqual(['1.2.0']);
});

test("someone else's upload of the version is a conflict, and can be accepted", async () => {
  const { box, registry, name } = await lonePackage();
  await exits(0, box.foundry('release 1.2.0 --until publish:npm'));
  await publishElsewhere(registry.behind, name, '1.2.0');
  const { output } = await exits(1, box.foundry('resume'));
  expect(output).toContain("is not this release's");
  expect(output).toContain('foundry resume --skip publish:npm');
  await exits(0, box.foundry('resume --skip publish:npm'));
  expect(registry.uploads).toEqual([]);
});

test('outside git, an upload that foundry was killed in is known by its bytes', async () => {
  const { box, registry, name } = await emptyProject();
  box.write({ '.foundryrc': { releaseCommands: ['npm'] }, 'package.json': { name, version: '1.0.0' } });
  const { child, result } = box.startFoundry('release 1.2.0');
  registry.onUpload(async (_request, next) => {
    await next();
    process.kill(-Number(child.pid), 'SIGKILL');
    return 'reset';
  });
  expect((await result).signal).toBe('SIGKILL');
  await exits(0, box.foundry('release 1.2.0'));
  expect(registry.uploads).toHaveLength(1);
});

test('a package that is published without its tag gets the tag, and no second upload', async () => {
  const { box, registry } = await lonePackage();
  await exits(0, box.foundry('release 1.2.0 --skip publish:git'));
  await exits(0, box.foundry('release 1.2.0 --from publish'));
  expect(box.remoteGit('tag')).toBe('v1.2.0');
  expect(registry.uploads).toHaveLength(1);
});

test('with no terminal a one-time code is waited for, and is never shown or stored', async () => {
  const { box, registry, name } = await lonePackage();
  registry.demandCodes(['654321']);
  const wrong = await exits(3, box.foundry('release 1.2.0 --otp 987654'));
  expect(wrong.output).toContain('foundry resume --otp <code>');
  expect((await box.run('grep', ['-r', '987654', '.git/foundry'])).exitCode).toBe(1);
  const right = await exits(0, box.foundry('resume --otp 654321 --verbose'));
  expect([wrong.output, right.output, takeRuns(box)].join()).not.toMatch(/987654|654321/);
  expect(await registry.versions(name)).toEqual(['1.2.0']);
});

test.each([
  ['a page that is no receipt', '<html>Please sign in</html>'],
  ['a reply that denies success', '{"success":false}'],
])('%s is no success, although it comes with 200', async (_what, body) => {
  const { box, registry } = await lonePackage();
  registry.onUpload(() => ({ status: 200, body }));
  expect((await exits(1, box.foundry('release 1.2.0'))).output).toContain('which is no receipt');
});

test('a version that the registry holds and hides is never called ours or theirs without proof', async () => {
  const { box, registry, name } = await lonePackage();
  await exits(0, box.foundry('release 1.2.0 --until publish:npm'));
  await publishElsewhere(registry.hideNewVersions(), name, '1.2.0');
  expect((await exits(3, box.foundry('resume'))).output).toContain('it is not known whose it is');
  registry.fix();
  expect((await exits(1, box.foundry('resume'))).output).toContain("is not this release's");
});

test('killed at any point of its upload, a package is uploaded once', async () => {
  await crashEverywhere({
    within: /^publish:npm/,
    async prepare() {
      const { box, registry, name } = await lonePackage();
      const verify = async () =>
        expect([await registry.versions(name), registry.uploads.length]).toEqual([['1.2.0'], 1]);
      return { box, verify };
    },
  });
});

test('after a clear refusal nothing is public, so a fix gets into the upload', async () => {
  const { box, registry } = await lonePackage({}, {}, { '.foundryrc': { releaseCommands: ['npm', 'git'] } });
  registry.refuseUploads();
  await exits(1, box.foundry('release 1.2.0'));
  registry.fix();
  await exits(0, box.commit('Add a readme', { 'README.md': 'It works.\n' }).foundry('resume'));
  const gitHead = box.remoteGit('rev-parse', 'v1.2.0^{}');
  expect(registry.stored.map(({ manifest }) => manifest)).toMatchObject([{ readme: 'It works.\n', gitHead }]);
});
