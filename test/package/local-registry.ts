import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, dirname, join } from 'node:path';
import { checkout } from '../support/sandbox.ts';

/** A read-only npm registry on loopback with this checkout's installed packages, so that installs need no network. */
export async function startLocalRegistry(): Promise<{ url: string; stop(): void }> {
  const server = createServer(({ method, url = '' }, response) => {
    const path = decodeURIComponent(url.slice(1));
    const body = method === 'GET' ? (tarballs.get(path)?.() ?? packuments.get(path)) : undefined;
    if (!body) response.writeHead(404).end('{}');
    else response.end(Buffer.isBuffer(body) ? body : JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;

  const packuments = new Map<string, { name: string; versions: Record<string, object> }>();
  const tarballs = new Map<string, () => Buffer>();
  for (const folder of installedFolders()) {
    const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const { name, version } = manifest;
    const path = `${name}/-/${basename(name)}-${version}.tgz`;
    const versions = { ...packuments.get(name)?.versions, [version]: { ...manifest, dist: { tarball: url + path } } };
    packuments.set(name, { name, versions });
    tarballs.set(path, () => archive(folder));
  }
  return { url, stop: () => server.close().closeAllConnections() };
}

function installedFolders(): string[] {
  const { packages } = JSON.parse(readFileSync(join(checkout, 'package-lock.json'), 'utf8'));
  return Object.keys(packages).flatMap((path) =>
    path && existsSync(join(checkout, path)) ? join(checkout, path) : [],
  );
}

// npm takes an archive that is not compressed, and drops its top folder whatever its name.
function archive(folder: string): Buffer {
  const name = basename(folder);
  const args = ['-c', '-f', '-', '--exclude', `${name}/node_modules`, '-C', dirname(folder), name];
  return execFileSync('tar', args, { maxBuffer: 1e9 });
}
