import { findConfig } from '../config/find.ts';
import { type Config, validateConfig } from '../config/validate.ts';
import type { GitOptions } from '../plugins/git/options.ts';
import type { Plugin, Project } from '../plugins/plugin.ts';
import { BUILT_INS } from '../plugins/table.ts';
import type { LoadedEntry } from './entry.ts';
import { withStandIns } from './legacy/stand-ins.ts';

/** A config, validated, with its plugins loaded. */
export interface Setup {
  config: Config;
  entries: LoadedEntry[];
  /** Missing where the config was detected. */
  file: { path: string; label: string; named: boolean } | undefined;
}

const LOADERS: Readonly<Record<string, { load(): Promise<{ plugin: Plugin }> }>> = {
  ...BUILT_INS,
  procedure: { load: () => import('../procedure/plugin.ts') },
};

/** The project's config file; nothing where it has none. */
export async function readSetup(directory: string, named: string | undefined): Promise<Setup | undefined> {
  const found = await findConfig(directory, named);
  if (!found) return undefined;
  const { path, label, content } = found;
  return { ...(await loadEntries(content, label, directory)), file: { path, label, named: named !== undefined } };
}

/** The config that suits the project. It may have no entries. */
export async function detectSetup(project: Project): Promise<Setup> {
  const found = await Promise.all(
    Object.keys(BUILT_INS).map(async (type) => {
      const options = await (await loadPlugin(type)).detect?.(project);
      return options ? [{ type, ...options }] : [];
    }),
  );
  const releaseCommands = found.flat();
  if (releaseCommands.length === 0) return EMPTY_SETUP;
  return { ...(await loadEntries({ releaseCommands }, 'the detected config', project.directory)), file: undefined };
}

export const EMPTY_SETUP: Setup = {
  config: { entries: [], message: '', registerVersion: '', state: 'auto' },
  entries: [],
  file: undefined,
};

export function gitOptionsOf({ entries }: Setup): GitOptions | undefined {
  return entries.find(({ type }) => type === 'git')?.options as GitOptions | undefined;
}

async function loadEntries(content: unknown, label: string, directory: string): Promise<Omit<Setup, 'file'>> {
  const schemas = Object.fromEntries(
    Object.keys(LOADERS).map((type) => [type, async () => (await loadPlugin(type)).options]),
  );
  const config = await validateConfig(content, label, schemas);
  const entries = await Promise.all(
    config.entries.map(async (entry) => ({ ...entry, plugin: await loadPlugin(entry.type) })),
  );
  return { config, entries: await withStandIns(entries, directory, loadPlugin) };
}

async function loadPlugin(type: string): Promise<Plugin> {
  const loader = LOADERS[type];
  if (!loader) throw new Error(`No plugin has the type ${type}`);
  return (await loader.load()).plugin;
}
