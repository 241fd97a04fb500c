import { join } from 'node:path';
import { quoteWord } from '../../src/system/command.ts';
import { once } from '../../src/system/once.ts';
import { GitHubServer } from '../../test/support/forges/github.ts';
import { type Registry, startRegistry } from '../../test/support/registry.ts';
import { Sandbox } from '../../test/support/sandbox.ts';
import { installPeers } from './peers.ts';
import type { Stage } from './row.ts';

const peers = once(installPeers);

export function openStage(): Stage & { close(): Promise<void> } {
  const boxes: Sandbox[] = [];
  const forges: GitHubServer[] = [];
  let registry: ReturnType<typeof startRegistry> | undefined;
  return {
    async sandbox(files) {
      const box = await Sandbox.create(files);
      box.env.NO_UPDATE_NOTIFIER = '1';
      boxes.push(box);
      return box;
    },
    registry: () => (registry ??= startRegistry()),
    async forge(box) {
      const forge = await new GitHubServer(box).start();
      forges.push(forge);
      return forge;
    },
    peer: (name) => quoteWord(join(peers(), name)),
    async close() {
      for (const forge of forges) forge.stop();
      for (const box of boxes) box.dispose();
      await (await registry)?.stop();
    },
  };
}

/** Logs in, and names the registry in the environment too: changesets reads no .npmrc for it. */
export function useRegistry(box: Sandbox, registry: Registry): void {
  registry.logIn(box);
  box.env.npm_config_registry = registry.url;
}
