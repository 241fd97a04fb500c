import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { quoteWord } from '../../src/system/command.ts';
import { once } from '../../src/system/once.ts';
import { watchConnections } from '../../test/git/connections.ts';
import { GitHubServer } from '../../test/support/forges/github.ts';
import { type Registry, startRegistry } from '../../test/support/registry.ts';
import { type RegistryProxy, startProxy } from '../../test/support/registry-proxy.ts';
import { Sandbox } from '../../test/support/sandbox.ts';
import { installPeers } from './install.ts';
import type { Fixtures, Row } from './row.ts';

const DELAYS_MS = { gitConnection: 400, registryRequest: 100 };

const peers = once(installPeers);

/** `programs` are the paths of the executables that the sandboxes get under these names. */
export function openFixtures(
  { delayed, inCi }: Row,
  programs: { node: string; foundry: string },
): Fixtures & { close(): Promise<void> } {
  const connections = new Map<Sandbox, ReturnType<typeof watchConnections>>();
  const cleanUps: (() => unknown)[] = [];
  let proxy: RegistryProxy | undefined;
  return {
    async sandbox(files) {
      const box = await Sandbox.create(files);
      cleanUps.push(() => box.dispose());
      Object.assign(box.env, { NO_UPDATE_NOTIFIER: '1', CI: inCi ? 'true' : undefined });
      for (const [name, path] of Object.entries(programs)) {
        rmSync(join(box.bin, name));
        symlinkSync(path, join(box.bin, name));
      }
      connections.set(box, watchConnections(box, delayed ? DELAYS_MS.gitConnection : 0));
      return box;
    },
    registry: once(async () => {
      const registry = await startRegistry();
      proxy = await startProxy(registry);
      cleanUps.push(proxy.stop, registry.stop);
      return delayed ? proxy.use((_request, next) => sleep(DELAYS_MS.registryRequest).then(() => next())) : proxy;
    }),
    async forge(box) {
      const forge = await new GitHubServer(box).start();
      cleanUps.push(() => forge.stop());
      return forge;
    },
    peer: (name) => quoteWord(join(peers(), name)),
    takeTraffic: (box) => ({
      connections: connections.get(box)!.take().length,
      requests: proxy?.requests.splice(0).length ?? 0,
    }),
    async close() {
      for (const cleanUp of cleanUps.splice(0)) await cleanUp();
    },
  };
}

/** Logs in, and names the registry in the environment too: changesets reads no .npmrc for it. */
export function useRegistry(box: Sandbox, registry: Registry): void {
  registry.logIn(box);
  box.env.npm_config_registry = registry.url;
}
