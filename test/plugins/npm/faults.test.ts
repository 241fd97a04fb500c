import { expect, test } from 'vitest';
import { crashEverywhere } from '../../support/crash.ts';
import { refusal } from '../../support/registry-proxy.ts';
import { exits } from '../../support/testing.ts';
import { emptyProject, lonePackage, publishElsewhere, takeRuns } from './project.ts';

const IMPATIENT = { env: { FOUNDRY_NETWORK_TIMEOUT: '4' } };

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
  const { output } = await exits(0, box.foundry('release 1.2.0', IMPATIENT));
  expect(output).toContain('does not show it yet');
  expect(registry.uploads).toHaveLength(1);
});

test('a lost reply, then a hidden version and a refused second upload, is no failure', async () => {
  const { box, registry, name } = await lonePackage();
  registry.hideNewVersions().loseReplies({ times: 1 });
  await exits(0, box.foundry('release 1.2.0', IMPATIENT));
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

test('a staged version pauses the release until it is approved, and is submitted once', async () => {
  const { box, registry, name } = await lonePackage({}, { stage: true });
  const id = '1de6f3db-2ed9-4d72-b3dd-8f0e2b474a2f';
  const approvals: (() => Promise<unknown>)[] = [];
  registry.use((request, next) => {
    if (!request.path.startsWith('/-/stage')) return next();
    if (request.method === 'GET') {
      const items = approvals.map(() => ({ id, packageName: name, version: '1.2.0' }));
      return { status: 200, body: JSON.stringify({ items, total: items.length }) };
    }
    if (approvals.length > 0) return refusal(409, 'already staged');
    approvals.push(() => next({ ...request, method: 'PUT', path: `/${name}` }));
    return { status: 201, body: JSON.stringify({ stageId: id }) };
  });
  expect((await exits(3, box.foundry('release 1.2.0'))).output).toContain(`npm stage approve ${id}`);
  await exits(3, box.foundry('resume'));
  expect(await registry.versions(name)).toEqual([]);
  await approvals.pop()?.();
  await exits(0, box.foundry('resume'));
  expect(takeRuns(box)).toEqual(['npm stage publish']);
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
