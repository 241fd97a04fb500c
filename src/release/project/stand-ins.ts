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
    const builtIn = { ...entry, type, plugin, options, standsInFor: command, replacedPhases };
    const standIn = (await leavesVersionToOwnLine(builtIn, entries, directory)) ? withoutVersionEdit(builtIn) : builtIn;
    if (replacedPhases.length === 0) return [standIn];
    const lines = Object.fromEntries(replacedPhases.map((phase) => [PHASE_KEYS[phase], entry.raw[PHASE_KEYS[phase]]]));
    return [standIn, { ...entry, type: 'customCommand', options: lines, plugin: await loadPlugin('customCommand') }];
  };
  return (await Promise.all(entries.map(replace))).flat();
}

/**
 * foundry-release-pypi passed over a setup.py that works its version out, so such projects have a line of their own
 * that writes it. The built package is still refused if it has another version.
 */
async function leavesVersionToOwnLine(
  { type, plugin, options }: LoadedEntry,
  entries: readonly LoadedEntry[],
  directory: string,
): Promise<boolean> {
  const writesFiles = ({ raw }: LoadedEntry): boolean =>
    Boolean(raw.updateFiles) || (raw.type === 'releaseCommand' && !OLD_PLUGIN.test(String(raw.command)));
  if (type !== 'pypi' || !entries.some(writesFiles)) return false;
  try {
    await plugin.currentVersions?.(options, { directory, repository: undefined, remote: undefined });
    return false;
  } catch {
    return true;
  }
}

function withoutVersionEdit(entry: LoadedEntry): LoadedEntry {
  const replacedPhases = [...(entry.replacedPhases ?? []), 'update-files' as const];
  return { ...entry, replacedPhases, plugin: { ...entry.plugin, currentVersions: undefined } };
}
