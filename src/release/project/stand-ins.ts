import * as v from 'valibot';
import { PHASE_KEYS, PHASES } from '../../config/phases.ts';
import type { Plugin } from '../../plugins/kit/plugin.ts';
import { findExecutable } from '../../system/find-executable.ts';
import type { LoadedEntry } from './loaded-entry.ts';

const OLD_PLUGIN = /^foundry-release-(git|npm|pypi|bower|component)$/;
const OLD_GIT_HABITS = { tag: '{version}', allowDirty: true };

/** Puts a built-in in the place of each of foundry 4's own plugins that is named but not installed. */
export async function withStandIns(
  entries: readonly LoadedEntry[],
  directory: string,
  loadPlugin: (type: string) => Promise<Plugin>,
): Promise<LoadedEntry[]> {
  const replace = async (entry: LoadedEntry): Promise<LoadedEntry[]> => {
    const command = entry.type === 'releaseCommand' ? String(entry.raw.command) : '';
    const type = command.match(OLD_PLUGIN)?.[1];
    if (!type || findExecutable(command, directory)) return [entry];
    const plugin = await loadPlugin(type);
    const options = v.parse(plugin.options, type === 'git' ? OLD_GIT_HABITS : {});
    const replacedPhases = PHASES.filter((phase) => entry.raw[PHASE_KEYS[phase]] !== undefined);
    const standIn = { ...entry, type, plugin, options, standsInFor: command, replacedPhases };
    if (replacedPhases.length === 0) return [standIn];
    const lines = Object.fromEntries(replacedPhases.map((phase) => [PHASE_KEYS[phase], entry.raw[PHASE_KEYS[phase]]]));
    return [standIn, { ...entry, type: 'customCommand', options: lines, plugin: await loadPlugin('customCommand') }];
  };
  return (await Promise.all(entries.map(replace))).flat();
}
