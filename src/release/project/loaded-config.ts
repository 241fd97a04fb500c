import { findConfig } from '../../config/find.ts';
import { type Config, type Entry, validateConfig } from '../../config/validate.ts';
import type { GitSettings } from '../../git/settings.ts';
import { BUILT_INS } from '../../plugins/built-ins.ts';
import { PLUGIN } from '../../plugins/kit/define-plugin.ts';
import type { Plugin } from '../../plugins/kit/plugin.ts';
import { isRecord } from '../../system/json.ts';
import { Problem } from '../../system/problem.ts';
import type { LoadedEntry } from './loaded-entry.ts';
import { withStandIns } from './stand-ins.ts';

/** A config, validated, with its plugins loaded. */
export interface LoadedConfig extends Omit<Config, 'entries'> {
  /** The entries as the user listed them, before a built-in stands in for any. */
  listed: Entry[];
  entries: LoadedEntry[];
  /** Missing where no entry commits and tags. */
  git: GitSettings | undefined;
  /** Missing where the config was detected. */
  file: { path: string; label: string; named: boolean } | undefined;
}

const LOADERS: Readonly<Record<string, { load(): Promise<{ plugin: Plugin }> }>> = {
  ...BUILT_INS,
  procedure: { load: () => import('../../procedure/plugin.ts') },
};

/** The project's config file; nothing where it has none. */
export async function loadConfig(directory: string, named: string | undefined): Promise<LoadedConfig | undefined> {
  const found = await findConfig(directory, named);
  if (!found) return undefined;
  const { path, label, content } = found;
  return { ...(await loadEntries(content, label, directory)), file: { path, label, named: named !== undefined } };
}

export const EMPTY_CONFIG: LoadedConfig = {
  message: '',
  registerVersion: '',
  state: 'auto',
  listed: [],
  git: undefined,
  entries: [],
  file: undefined,
};

export async function loadEntries(
  content: unknown,
  label: string,
  directory: string,
): Promise<Omit<LoadedConfig, 'file'>> {
  const schemas = Object.fromEntries(
    Object.keys(LOADERS).map((type) => [type, async () => (await loadPlugin(type)).options]),
  );
  const validated = await validateConfig(withPluginEntries(content), label, schemas);
  const entries = await Promise.all(validated.entries.map((entry) => loadEntry(entry, directory)));
  const active = await withStandIns(entries, directory, loadPlugin);
  const [git, second] = active.flatMap(({ plugin, options }) => plugin.gitSettings?.(options) ?? []);
  if (second) {
    throw new Problem(`${label} has two entries that commit and tag, and a release has one commit.`, {
      advice:
        'Keep one. To push to a second remote, add { "type": "customCommand", "mark": "mirror", "publish": "git push --follow-tags backup HEAD" }.',
    });
  }
  return { ...validated, listed: entries, entries: active, git };
}

/** A `foundry.config.*` may list a plugin by itself. */
function withPluginEntries(content: unknown): unknown {
  if (!isRecord(content) || !Array.isArray(content.releaseCommands)) return content;
  const expand = (entry: unknown): unknown =>
    isRecord(entry) && PLUGIN in entry ? { type: 'plugin', plugin: entry } : entry;
  return { ...content, releaseCommands: content.releaseCommands.map(expand) };
}

async function loadEntry(entry: Entry, directory: string): Promise<LoadedEntry> {
  const plugin = await loadPlugin(entry.type);
  const resolved = await plugin.resolve?.(entry.options, directory);
  return resolved ? { ...entry, ...resolved, name: entry.mark ?? resolved.name } : { ...entry, plugin };
}

export async function loadPlugin(type: string): Promise<Plugin> {
  const loader = LOADERS[type];
  if (!loader) throw new Error(`No plugin has the type ${type}`);
  return (await loader.load()).plugin;
}
