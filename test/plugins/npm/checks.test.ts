import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, connect, createServer as createPlainServer } from 'node:net';
import { pipeline } from 'node:stream';
import { createServer } from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { refusal } from '../../support/registry-proxy.ts';
import { exits, needsTool } from '../../support/testing.ts';
import { emptyProject, lonePackage, proxy, publishElsewhere, takeRuns } from './project.ts';

test('every fault is named at once, and nothing changes', async () => {
  const fields = { version: '2.0.0', dependencies: { sibling: 'workspace:^' } };
  const { box, registry, name } = await lonePackage(fields, { provenance: true });
  await publishElsewhere(registry, name, '1.5.0');
  registry.logOut(box);
  const { output } = await exits(2, box.foundry('release 1.5.0'));
  expect(output).toContain(`not logged in to ${registry.url}`);
  expect(output).toContain(`npm login --registry ${registry.url}`);
  expect(output).toContain(`${name}@1.5.0 is already published`);
  expect(output).toContain('package.json is at 2.0.0, and 1.5.0 is below that');
  expect(output).toContain('"sibling": "workspace:^", which works only inside this checkout');
  expect(output).toContain('npm cannot sign it here');
  expect([box.git('status', '--porcelain'), box.git('tag'), takeRuns(box)]).toEqual(['', '', []]);
});

test('a token that the registry does not know is found, and never shown', async () => {
  const { box, registry } = await lonePackage();
  registry.logIn(box, 'an-outdated-token');
  const { output } = await exits(2, box.foundry('check 1.1.0 --verbose'));
  expect(output).toContain('it refused the token');
  expect(output).not.toContain('an-outdated-token');
});

test('a resume finds a login that has expired before it pushes the tag', async () => {
  const { box, registry } = await lonePackage();
  await exits(0, box.foundry('release 1.1.0 --until publish'));
  registry.logIn(box, 'an-outdated-token');
  expect((await exits(2, box.foundry('resume'))).output).toContain('it refused the token');
  expect(box.remoteGit('tag', '--list', 'v1.1.0')).toBe('');
  registry.logIn(box);
  await exits(0, box.foundry('resume'));
});

test('a registry that cannot answer is never taken to say that the version is free', async () => {
  const { box, registry } = await lonePackage();
  registry.use(() => refusal(403, 'no'));
  expect((await exits(2, box.foundry('check 1.1.0'))).output).toContain('answered 403 when asked about');

  registry.fix().use(() => new Promise(() => {}));
  const { output } = await exits(2, box.foundry('check 1.1.0', { env: { FOUNDRY_NETWORK_TIMEOUT: '0.1' } }));
  expect(output).toContain(`${registry.url} could not be asked`);
});

test('a version that was unpublished cannot be used again', async () => {
  const { box, registry, name } = await lonePackage();
  const packument = JSON.stringify({ name, time: { '1.1.0': '2020-01-01T00:00:00Z', unpublished: {} } });
  registry.use(({ path }, next) => (path.startsWith(`/${name}`) ? { status: 200, body: packument } : next()));
  expect((await exits(2, box.foundry('check 1.1.0'))).output).toContain('cannot be used again');
});

test("npm's own dry-run setting, with which it would upload nothing, is refused", async () => {
  const { box } = await lonePackage();
  const { output } = await exits(2, box.foundry('release 1.1.0', { env: { npm_config_dry_run: 'true' } }));
  expect(output).toContain("npm's own dry-run setting is on");
});

test('the checks go through the proxy that .npmrc names', async () => {
  const { box, registry } = await lonePackage();
  const gate = await proxy();
  box.write({ '../home/.npmrc': `${box.read('../home/.npmrc')}proxy=${gate.url}\n` });
  gate.use((request, next) => next({ ...request, path: request.path.replace(registry.url, '/') }));
  await exits(0, box.foundry('check 1.1.0', { env: { no_proxy: undefined, NO_PROXY: undefined } }));
  expect(gate.requests.map(({ path }) => path)).toContain(`${registry.url}-/whoami`);
  expect(registry.requests).toEqual([]);
});

test('the checks trust the authority that .npmrc names, and no other', async (context) => {
  const { box, registry } = await lonePackage();
  const make =
    'req -x509 -newkey ed25519 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout key -out cert';
  execFileSync(needsTool(context, 'openssl'), make.split(' '), { cwd: box.home, stdio: 'ignore' });
  const server = createServer({ key: box.read('../home/key'), cert: box.read('../home/cert') }, (socket) => {
    const plain = connect(Number(new URL(registry.url).port), '127.0.0.1').on('error', () => {});
    socket
      .on('error', () => {})
      .pipe(plain)
      .pipe(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const address = `//127.0.0.1:${(server.address() as AddressInfo).port}/`;
  const npmrc = `registry=https:${address}\n${address}:_authToken=${registry.token}\n`;
  expect((await exits(2, box.write({ '../home/.npmrc': npmrc }).foundry('check 1.1.0'))).output).toContain(
    'self-signed',
  );
  await exits(0, box.write({ '../home/.npmrc': `${npmrc}cafile=~/cert\n` }).foundry('check 1.1.0'));
});

test("a workspace's member is checked with the root's .npmrc, through the SOCKS proxy that it names", async () => {
  const { box, registry, name } = await emptyProject({ directory: 'member' });
  let tunnels = 0;
  const socks = createPlainServer(async (client) => {
    for (const reply of [
      [5, 0],
      [5, 0, 0, 1, 0, 0, 0, 0, 0, 0],
    ]) {
      await once(client, 'data');
      client.write(Buffer.from(reply));
    }
    tunnels++;
    pipeline(client, connect(Number(new URL(registry.url).port), '127.0.0.1'), client, () => {});
  });
  await once(socks.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void socks.close());
  box.write({
    'package.json': { private: true, workspaces: ['member'] },
    '.npmrc': `proxy=socks5://127.0.0.1:${(socks.address() as AddressInfo).port}\n`,
    'member/package.json': { name, version: '1.0.0' },
  });
  await exits(0, box.initGit().foundry('check 1.1.0', { env: { no_proxy: undefined, NO_PROXY: undefined } }));
  expect(tunnels).toBeGreaterThan(0);
});

test("GitLab's forwarding says nothing about the token, nor about the versions of a public namesake", async () => {
  const { box, registry, name } = await lonePackage();
  const elsewhere = await proxy();
  await publishElsewhere(elsewhere, name, '1.1.0');
  const base = '/api/v4/projects/7/packages/npm/';
  // GitLab's lib/api/npm_project_packages.rb redirects what it does not have to the public registry.
  registry.use(({ path }) => ({ status: 302, headers: { location: path.replace(base, elsewhere.url) } }));
  elsewhere.use(({ path }, next) => (path === '/-/whoami' ? refusal(401, 'no token') : next()));
  const url = new URL(base, registry.url).href;
  box.write({ '../home/.npmrc': `registry=${url}\n${url.replace('http:', '')}:_authToken=made-up-token\n` });
  expect((await exits(0, box.foundry('check 1.1.0'))).output).toContain('does not say whose the token is');
});

test('a package manager that is too old is named before anything changes', async () => {
  const { box } = await lonePackage();
  box.write({ '../bin/npm': '#!/bin/sh\necho 8.19.4\n' });
  expect((await exits(2, box.foundry('release 1.1.0'))).output).toContain('npm 8.19.4 is too old: foundry needs 9.0.0');
});

test("a package for one platform, pinned at the package's own version and not released with it, gets a warning", async () => {
  const { box, name } = await emptyProject();
  const optionalDependencies = { [`${name}-linux-x64`]: '1.0.0', fsevents: '1.0.0' };
  box.write({ 'package.json': { name, version: '1.0.0', optionalDependencies } }).initGit();
  expect((await exits(0, box.foundry('check 1.1.0'))).output).toContain(`pins ${name}-linux-x64 at its own version`);
});
