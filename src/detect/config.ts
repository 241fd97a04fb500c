import { BUILT_INS } from '../plugins/built-ins.ts';
import type { Project } from '../plugins/kit/plugin.ts';
import { EMPTY_CONFIG, type LoadedConfig, loadEntries, loadPlugin } from '../release/project/loaded-config.ts';

/** The config that suits the project. It may have no entries. */
export async function detectConfig(project: Project): Promise<LoadedConfig> {
  const found = await Promise.all(
    Object.keys(BUILT_INS).map(async (type) => {
      const detected = await (await loadPlugin(type)).detect?.(project, []);
      return [detected ?? []].flat().map((options) => ({ type, ...options }));
    }),
  );
  const releaseCommands = found.flat();
  if (releaseCommands.length === 0) return EMPTY_CONFIG;
  return { ...(await loadEntries({ releaseCommands }, 'the detected config', project.directory)), file: undefined };
}
