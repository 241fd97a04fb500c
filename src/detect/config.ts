import { BUILT_INS } from '../plugins/built-ins.ts';
import { AFTER_SCRIPTS } from '../plugins/kit/detection.ts';
import type { DetectedOptions, Plugin, Project, ProjectScript, ReleaseHistory } from '../plugins/kit/plugin.ts';
import { EMPTY_CONFIG, type LoadedConfig, loadEntries, loadPlugin } from '../release/project/loaded-config.ts';
import type { LoadedEntry } from '../release/project/loaded-entry.ts';
import type { LoadedProject } from '../release/project/loaded-project.ts';
import { isRecord } from '../system/json.ts';
import { compareVersions } from '../versioning/version.ts';
import { currentVersionsOf, gatherFindings } from './findings.ts';
import { readRecentReleases } from './history/recent-releases.ts';
import { learnMessage } from './message.ts';
import { findScripts } from './scripts.ts';
import { withWorkspaceMode } from './workspace-mode.ts';

export type DetectedEntry = DetectedOptions & { type: string };

/** A config as it is written, with its evidence. */
export type DetectedContent = DetectedOptions & { releaseCommands: DetectedEntry[] };

/** The config that suits the project. It may have no entries. It asks no server. */
export async function detectConfig(project: Project): Promise<LoadedConfig> {
  return loadDetected(await detectContent(project), project);
}

export async function detectContent(project: Project): Promise<DetectedContent> {
  const types = Object.keys(BUILT_INS);
  const [recent, plugins] = await Promise.all([readRecentReleases(project), Promise.all(types.map(loadPlugin))]);
  const { history } = recent;
  const ask = async (
    question: (plugin: Plugin) => ReturnType<NonNullable<Plugin['detect']>> | undefined,
  ): Promise<DetectedEntry[]> => {
    const answers = await Promise.all(plugins.map(question));
    return types.flatMap((type, index) => (answers[index] ? { type, ...answers[index] } : []));
  };
  const detected = await ask(async (plugin) =>
    plugin.learn ? undefined : withWorkspaceMode(plugin, await plugin.detect?.(project, history), project),
  );
  const loaded = await loadDetected({ releaseCommands: detected }, project);
  const entries = await withoutAbandoned(loaded.entries, project, history);
  const [gathered, scripts] = await Promise.all([
    gatherFindings(project, entries, recent),
    findScripts(project, entries, history),
  ]);
  const findings = { ...gathered, scripts };
  const found = [
    ...detected.filter(({ type }) => entries.some((entry) => entry.type === type)),
    ...(await ask((plugin) => plugin.learn?.(project, findings))),
  ];
  const releaseCommands = inDetectedOrder([...found, ...scripts.map(scriptEntry)]);
  return { ...learnMessage(findings), releaseCommands };
}

/** The same detected config with other entries. */
export async function withEntries(loaded: LoadedProject, entries: readonly DetectedEntry[]): Promise<LoadedProject> {
  const content = { message: loaded.config.message || undefined, releaseCommands: inDetectedOrder(entries) };
  return { ...loaded, config: await loadDetected(content, loaded.project) };
}

/** The built-ins in their own order, which ends with shell lines, and then what is to follow those. */
function inDetectedOrder(entries: readonly DetectedEntry[]): DetectedEntry[] {
  const types = Object.keys(BUILT_INS);
  const rank = (entry: DetectedEntry): number => (entry[AFTER_SCRIPTS] ? types.length : types.indexOf(entry.type));
  return entries.toSorted((one, other) => rank(one) - rank(other));
}

export async function loadDetected(content: DetectedContent, { directory }: Project): Promise<LoadedConfig> {
  if (content.releaseCommands.length === 0) return EMPTY_CONFIG;
  return { ...(await loadEntries(withoutDeepEvidence(content), 'the detected config', directory)), file: undefined };
}

/** Leaves out a manifest that releases have stopped updating, where they do update another. */
async function withoutAbandoned(
  entries: LoadedEntry[],
  project: Project,
  history: ReleaseHistory,
): Promise<LoadedEntry[]> {
  const released = history.slice(0, 3).flatMap(({ tags }) => tags.map(({ version }) => version));
  if (released.length === 0) return entries;
  const versions = await Promise.all(
    entries.map((entry) => (entry.raw.workspaces ? [] : currentVersionsOf(entry, project))),
  );
  const isKept = versions.map((found) =>
    found.some(({ version }) => released.some((tag) => compareVersions(version, tag) >= 0)),
  );
  return isKept.includes(true) ? entries.filter((_, index) => isKept[index] || versions[index]?.length === 0) : entries;
}

function scriptEntry({ name, key, line, evidence }: ProjectScript): DetectedEntry {
  return { type: 'customCommand', '//': evidence, mark: name, [key]: line };
}

/** A config may have comment keys at its top and in its entries, but no deeper. */
function withoutDeepEvidence(value: unknown, depth = 0): unknown {
  if (Array.isArray(value)) return value.map((item) => withoutDeepEvidence(item, depth));
  if (!isRecord(value)) return value;
  const pairs = Object.entries(value).filter(
    ([key, inner]) => inner !== undefined && (depth < 2 || !key.startsWith('//')),
  );
  return Object.fromEntries(pairs.map(([key, inner]) => [key, withoutDeepEvidence(inner, depth + 1)]));
}
