import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { startRegistry } from './registry.ts';

/** A global setup: the run's one Verdaccio starts when the first test asks for it. */
export default async function offerRegistry() {
  let started: ReturnType<typeof startRegistry> | undefined;
  const starter = createServer((_request, response) => {
    started ??= startRegistry();
    started.then(
      ({ url, token }) => response.end(JSON.stringify({ url, token })),
      (error) => response.writeHead(500).end(String(error)),
    );
  });
  await once(starter.listen(0, '127.0.0.1'), 'listening');
  process.env.TEST_REGISTRY_STARTER = `http://127.0.0.1:${(starter.address() as AddressInfo).port}/`;
  return async () => {
    starter.close();
    await (await started)?.stop();
  };
}
