import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type RequestListener, type Server } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { type AddressInfo, connect } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { request } from '../../src/system/http.ts';
import { needsTool, sandbox } from '../support/testing.ts';

beforeEach(() => {
  for (const name of Object.keys(process.env)) if (/proxy$/i.test(name)) vi.stubEnv(name, undefined);
  return () => void vi.unstubAllEnvs();
});

async function listen(server: Server): Promise<{ host: string; url: string; seen: IncomingMessage[] }> {
  const seen: IncomingMessage[] = [];
  server.on('request', (incoming) => seen.push(incoming));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { host, url: `http://${host}`, seen };
}

const serve = (listener: RequestListener) => listen(createServer(listener));

test('texts and a file go out as one body, with progress', async () => {
  const bytes = randomBytes(700_000);
  const box = await sandbox({ file: bytes });
  const { url, seen } = await serve(async (incoming, response) => response.end(await buffer(incoming)));
  const progress: number[] = [];
  const file = { path: box.path('file'), size: bytes.length, onProgress: (sent: number) => progress.push(sent) };
  const { body } = await request({ url, method: 'PUT', body: ['é', file, 'end'] });
  expect(body.equals(Buffer.concat([Buffer.from('é'), bytes, Buffer.from('end')]))).toBe(true);
  expect(seen[0]?.headers['content-length']).toBe('700005');
  expect(progress).toEqual([262_144, 524_288, 700_000]);
});

test.each([3, 30])('a file that no longer has its %i bytes never arrives whole', async (size) => {
  const box = await sandbox({ file: '0123456789' });
  const { url, seen } = await serve((incoming, response) => incoming.resume().on('end', () => response.end()));
  const sent = request({ url, method: 'PUT', body: { path: box.path('file'), size } });
  await expect(sent).rejects.toMatchObject({ message: expect.stringContaining('changed while'), transient: false });
  expect(seen.filter(({ complete }) => complete)).toEqual([]);
});

test('a refusal that comes before the upload is over is the answer', async () => {
  const box = await sandbox({ file: Buffer.alloc(30_000_000) });
  const { url } = await serve((_incoming, response) => response.writeHead(413).end('too large'));
  const { status } = await request({ url, method: 'PUT', body: { path: box.path('file'), size: 30_000_000 } });
  expect(status).toBe(413);
});

test('429, 5xx, a reset and silence are transient errors, and 404 is an answer', async () => {
  const { url } = await serve(({ url: path, socket }, response) => {
    const date = 'Mon, 01 Jan 2024 00:00:00 GMT';
    if (path === '/429') response.writeHead(429, { 'retry-after': '7' }).end();
    if (path === '/503') response.writeHead(503, { date, 'retry-after': 'Mon, 01 Jan 2024 00:01:00 GMT' }).end();
    if (path === '/404') response.writeHead(404).end();
    if (path === '/reset') socket.destroy();
    if (path === '/cut') response.writeHead(200, { 'content-length': 9 }).write('half', () => socket.destroy());
  });
  await expect(request({ url: `${url}/429` })).rejects.toMatchObject({ transient: true, retryAfterMs: 7000 });
  await expect(request({ url: `${url}/503` })).rejects.toMatchObject({ transient: true, retryAfterMs: 60_000 });
  await expect(request({ url: `${url}/reset` })).rejects.toMatchObject({ transient: true });
  await expect(request({ url: `${url}/cut` })).rejects.toMatchObject({ transient: true });
  await expect(request({ url: `${url}/404` })).resolves.toMatchObject({ status: 404 });
  vi.stubEnv('FOUNDRY_NETWORK_TIMEOUT', '0.05');
  await expect(request({ url })).rejects.toMatchObject({ transient: true, message: expect.stringContaining('0.05 s') });
});

test('an interruption ends the wait', async () => {
  const stop = new AbortController();
  const { url } = await serve(() => stop.abort(new Error('interrupted')));
  await expect(request({ url, signal: stop.signal })).rejects.toThrow('interrupted');
});

test('credentials follow a redirect only within the origin', async () => {
  const other = await serve((_incoming, response) => response.end('there'));
  const { host, seen } = await serve(({ url }, response) => {
    response.writeHead(307, { location: url === '/old' ? '/new' : url === '/loop' ? url : other.url }).end();
  });
  const sent = { url: `http://user:password@${host}/old`, headers: { 'job-token': 'secret', accept: 'text/plain' } };
  expect(String((await request(sent)).body)).toBe('there');
  expect(seen[1]?.headers).toMatchObject({ 'job-token': 'secret', authorization: `Basic ${btoa('user:password')}` });
  expect(Object.keys(other.seen[0]!.headers).sort()).toEqual(['accept', 'connection', 'host', 'user-agent']);

  await expect(request({ ...sent, method: 'POST', body: 'x' })).rejects.toThrow(`a POST request to ${other.url}`);
  expect(other.seen).toHaveLength(1);
  await expect(request({ url: `http://${host}/loop` })).rejects.toThrow('redirected more than');
});

test('requests go through the proxy, unless NO_PROXY names the host', async () => {
  const server = await serve((_incoming, response) => response.end('direct'));
  const proxy = await serve(({ headers }, response) =>
    response.writeHead(headers['proxy-authorization'] ? 200 : 407).end('proxied'),
  );
  vi.stubEnv('HTTP_PROXY', `http://user:password@${proxy.host}`);
  expect(String((await request({ url: `${server.url}/a` })).body)).toBe('proxied');
  expect(proxy.seen[0]?.url).toBe(`${server.url}/a`);
  vi.stubEnv('HTTP_PROXY', proxy.url);
  await expect(request(server)).rejects.toThrow(`the proxy ${proxy.host} answered 407`);
  vi.stubEnv('NO_PROXY', '127.0.0.1');
  expect(String((await request(server)).body)).toBe('direct');
});

test("https is tunnelled, its certificate is verified, and a proxy's refusal is not the server's", async (context) => {
  const box = await sandbox();
  const make = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -keyout pem -out pem';
  execFileSync(needsTool(context, 'openssl'), make.split(' '), { cwd: box.project, stdio: 'ignore' });
  const pem = readFileSync(box.path('pem'));
  const server = await listen(createTlsServer({ key: pem, cert: pem }));
  const tunnels: unknown[] = [];
  const proxy = createServer().on('connect', ({ url }, socket) => {
    socket.on('error', () => {});
    if (tunnels.push(url) > 1) return socket.end('HTTP/1.1 404 Not Found\r\n\r\n');
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    socket.pipe(connect(Number(new URL(server.url).port), '127.0.0.1').on('error', () => {})).pipe(socket);
  });
  vi.stubEnv('HTTPS_PROXY', (await listen(proxy)).url);
  const url = `https://${server.host}`;
  await expect(request({ url })).rejects.toMatchObject({ advice: expect.stringContaining('NODE_EXTRA_CA_CERTS') });
  await expect(request({ url })).rejects.toThrow(/the proxy .* answered 404/);
  expect(tunnels).toEqual([server.host, server.host]);
});
