import { readdirSync } from 'node:fs';
import { BUILT_INS } from '../plugins/table.ts';
import { findExecutable, searchFolders } from '../system/find-executable.ts';
import { independentPackages, releaseOf } from './describe.ts';
import { makePlan } from './plan.ts';
import { requireEntries, type Site } from './site.ts';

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
export async function listCommands(site: Site, { all }: { all: boolean }): Promise<Listing> {
  if (!all) requireEntries(site);
  const { config, entries, file } = site.setup;
  const version = config.registerVersion.replace(/^v/, '');
  const packages = (await independentPackages(site))?.map(({ name, directory }) => ({ name, directory, version }));
  const { everyStep } = await makePlan(site, releaseOf(site, packages ?? [{ directory: '.', version }]));
  const commands = config.entries.map(({ type, name, raw }) => ({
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
  return { detected: !file, commands, ...(all && { builtIn, installed: installedPlugins(site.project.directory) }) };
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
