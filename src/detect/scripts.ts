import { basename, dirname } from 'node:path';
import { readProjectFile } from '../plugins/kit/detection-files.ts';
import type { Finding, Project, ProjectScript, ReleaseHistory } from '../plugins/kit/plugin.ts';
import type { LoadedConfig } from '../release/project/loaded-config.ts';
import type { LoadedEntry } from '../release/project/loaded-entry.ts';
import type { LoadedProject } from '../release/project/loaded-project.ts';
import { FOR_WARNINGS, readRecentReleases } from './history/recent-releases.ts';

/** The project's own scripts that belong in a release. What is wrong with a manifest is for the checks to say. */
export async function findScripts(
  project: Project,
  entries: readonly LoadedEntry[],
  history: ReleaseHistory,
): Promise<ProjectScript[]> {
  const found = await Promise.all(
    entries.map(({ plugin, options }) => plugin.scripts?.(options, project, history).catch(() => []) ?? []),
  );
  // Two entries of one type may name the same script.
  return [...new Map(found.flat().map((script) => [script.name, script])).values()];
}

export async function warnOfScriptsLeftOut({ project, config }: LoadedProject): Promise<Finding> {
  const { history } = await readRecentReleases(project, FOR_WARNINGS);
  const scripts = await findScripts(project, config.entries, history);
  const text = textOf(config);
  const left = scripts.filter((script) => !config.leaveOut?.includes(script.name) && !script.isRunBy(text));
  if (left.length === 0) return undefined;
  const names = left.map(({ name }) => name);
  const entries = left.map(({ key, line }) => `{ "type": "customCommand", "${key}": ${JSON.stringify(line)} }`);
  const problem = `The config leaves out the project's ${names.length > 1 ? 'scripts' : 'script'} ${names.join(', ')}`;
  return { warning: `${problem}. Add ${entries.join(', ')}, or set "leaveOut": ${JSON.stringify(names)}` };
}

/** Its lines, and its whole file: code may run a script from a function, and a comment may say why one is left out. */
function textOf({ file, listed }: LoadedConfig): string {
  const lines = listed.flatMap(({ raw }) => Object.values(raw).filter((value) => typeof value === 'string'));
  const isOwnFile = file && basename(file.path) !== 'package.json';
  return [isOwnFile ? readProjectFile(dirname(file.path), basename(file.path))?.text : '', ...lines].join('\n');
}
