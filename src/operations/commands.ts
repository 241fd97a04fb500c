import { readdirSync } from 'node:fs';
import { BUILT_INS } from '../plugins/built-ins.ts';
import { makePlan } from '../release/plan/plan.ts';
import { independentPackages, releaseOf } from '../release/plan/versions/choose-release.ts';
import { type LoadedProject, requireEntries } from '../release/project/loaded-project.ts';
import { findExecutable, searchFolders } from '../system/find-executable.ts';

export interface Listing {
  /** The config had to be detected. */
  detected: boolean;
  commands: {
    type: string;
    name: string;
    /** The executable, for a `releaseCommand`. */
    command?: string;
    /** The built-in that stands in for it. */
    standIn?: string;
    steps: { mark: string; title: string; remark?: string }[];
  }[];
  builtIn?: { type: string; summary: string }[];
  installed?: string[];
}

/** The configured release commands with their steps; with `all`, also those that could be configured. */
export async function listCommands(loaded: LoadedProject, { all }: { all: boolean }): Promise<Listing> {
  if (!all) requireEntries(loaded);
  const { listed, entries, file, registerVersion } = loaded.config;
  const version = registerVersion.replace(/^v/, '');
  const packages = (await independentPackages(loaded))?.map(({ name, directory }) => ({ name, directory, version }));
  const { everyStep } = await makePlan(loaded, releaseOf(loaded, packages ?? [{ directory: '.', version }]));
  const commands = listed.map(({ type, name, raw }) => ({
    type,
    name,
    command: type === 'releaseCommand' ? String(raw.command) : undefined,
    standIn: entries.find((entry) => entry.raw === raw && entry.standsInFor)?.type,
    steps: everyStep
      .filter(({ entry }) => entry.raw === raw)
      .map(({ mark, title, phase }) => ({
        mark,
        title,
        remark: phase === 'register' ? `for ${version} only` : undefined,
      })),
  }));
  const builtIn = Object.entries(BUILT_INS).map(([type, { summary }]) => ({ type, summary }));
  return { detected: !file, commands, ...(all && { builtIn, installed: installedPlugins(loaded.project.directory) }) };
}

function installedPlugins(directory: string): string[] {
  const names = searchFolders(directory).flatMap((folder) => {
    try {
      return readdirSync(folder).filter((name) => name.startsWith('foundry-release-'));
    } catch {
      // PATH may name folders that are not there.
      return [];
    }
  });
  const commands = new Set(names.map((name) => name.replace(/\.(cmd|ps1|exe|bat)$/i, '')));
  return [...commands].filter((name) => findExecutable(name, directory)).sort();
}
