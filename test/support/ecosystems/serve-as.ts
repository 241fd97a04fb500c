import { execFileSync } from 'node:child_process';
import type { Server } from 'node:http';
import { createServer } from 'node:tls';
import type { Sandbox } from '../sandbox.ts';

/**
 * Makes a server on loopback the sandbox's HTTPS proxy. It answers for these hosts itself, with a certificate that only
 * the sandbox trusts, and closes every other tunnel. So a tool's defaults can be tested, and nothing leaves the machine.
 */
export function serveAs(server: Server, url: string, box: Sandbox, hosts: readonly string[]): void {
  const certify = (name: string, ...more: string[]): void => {
    const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', '-keyout', `${name}.key`];
    execFileSync('openssl', ['req', '-x509', ...key, '-subj', `/CN=${name}`, '-out', `${name}.pem`, ...more], {
      cwd: box.root,
      stdio: 'pipe',
    });
  };
  certify('authority', '-addext', 'keyUsage=keyCertSign');
  const names = `subjectAltName=${hosts.map((host) => `DNS:${host}`).join(',')}`;
  certify(
    'host',
    '-CA',
    'authority.pem',
    '-CAkey',
    'authority.key',
    '-addext',
    names,
    '-addext',
    'basicConstraints=CA:FALSE',
  );
  const secure = createServer({ key: box.read('../host.key'), cert: box.read('../host.pem') }, (socket) =>
    server.emit('connection', socket),
  );
  server.on('connect', (request, socket) => {
    if (!hosts.some((host) => request.url === `${host}:443`)) return void socket.destroy();
    socket.write('HTTP/1.1 200 OK\r\n\r\n', () => secure.emit('connection', socket));
  });
  for (const name of ['https_proxy', 'HTTPS_PROXY']) box.env[name] = url;
  for (const name of ['NODE_EXTRA_CA_CERTS', 'SSL_CERT_FILE', 'REQUESTS_CA_BUNDLE', 'CARGO_HTTP_CAINFO']) {
    box.env[name] = box.path('../authority.pem');
  }
}
