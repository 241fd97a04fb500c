import { BUILT_INS } from '../../plugins/built-ins.ts';
import type { Plugin } from '../../plugins/kit/plugin.ts';
import type { RemoteForge } from '../../plugins/kit/pull-request.ts';
import type { LoadedProject } from '../../release/project/loaded-project.ts';

/** The forge that the remote is on: one with an entry in the config, or else any that a built-in recognises. */
export async function findForge({
  project,
  config,
}: LoadedProject): Promise<{ forge: RemoteForge; hasEntry: boolean } | undefined> {
  const ask = (plugin: Plugin, options?: unknown) => plugin.remoteForge?.(options, project);
  for (const { plugin, options } of config.entries) {
    const forge = await ask(plugin, options);
    if (forge) return { forge, hasEntry: true };
  }
  for (const { load } of Object.values(BUILT_INS)) {
    const forge = await ask((await load()).plugin);
    if (forge) return { forge, hasEntry: false };
  }
  return undefined;
}
