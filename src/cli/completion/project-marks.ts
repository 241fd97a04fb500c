import { expandEntry, hasLine, isShellEntry, nameEntries, PROCEDURE, type RawEntry } from '../../config/entries.ts';
import { peekConfig } from '../../config/peek.ts';
import { PHASES, type Phase } from '../../config/phases.ts';
import { spellings } from '../../engine/marks.ts';
import { BUILT_INS } from '../../plugins/built-ins.ts';
import { linkNames, type Script } from '../../procedure/script.ts';
import { isRecord } from '../../system/json.ts';

export interface ProjectMarks {
  marks: string[];
  /** The answers that each prompt offers, by its name. */
  prompts: Map<string, string[]>;
}

/** What the config says of marks by itself: nothing is validated and no plugin is loaded, to keep a Tab quick. */
export async function projectMarks(directory: string, configFile: string | undefined): Promise<ProjectMarks> {
  const entries = await readEntries(directory, configFile);
  const names = nameEntries(entries);
  const named = entries.map((entry, index) => ({ entry, name: names[index] ?? '' }));
  const hasPlugin = entries.some((entry) => entry.type === 'plugin' || typeof entry.plan === 'function');
  const planned = hasPlugin
    ? await (await import('./planned-marks.ts')).plannedMarks(directory, configFile).catch(() => undefined)
    : undefined;
  const marks =
    planned ??
    [...PHASES, 'pack' as const].flatMap((phase) =>
      named
        .filter(({ entry }) => hasStep(entry, phase))
        .flatMap(({ entry, name }) => {
          const script = scriptOf(entry);
          return script ? linkNames(script).map((part) => `${phase}:${name}:${part}`) : `${phase}:${name}`;
        }),
    );
  const prompts = named.filter(({ entry }) => entry.type === 'prompt');
  return {
    marks: spellings(marks.length > 0 ? marks : PHASES),
    prompts: new Map(prompts.map(({ entry, name }) => [name, answersTo(entry)])),
  };
}

async function readEntries(directory: string, configFile: string | undefined): Promise<RawEntry[]> {
  // The command itself will say what is wrong with a config; a Tab has no place for that.
  const content = await peekConfig(directory, configFile).catch(() => undefined);
  const listed = isRecord(content) && Array.isArray(content.releaseCommands) ? content.releaseCommands : [];
  return listed.map((entry) => expandEntry(entry, Object.keys(BUILT_INS))).filter(isRecord);
}

function hasStep(entry: RawEntry, phase: Phase | 'pack'): boolean {
  if (isShellEntry(entry)) return phase !== 'pack' && hasLine(entry, phase);
  if (entry.type === 'procedure') return phase === (entry.phase ?? scriptOf(entry)?.phase ?? 'publish');
  if (entry.type === 'prompt') return phase === (entry.phase ?? 'update-files');
  return BUILT_INS[String(entry.type)]?.phases?.includes(phase) ?? false;
}

function scriptOf({ procedure }: RawEntry): Script | undefined {
  return isRecord(procedure) ? (Reflect.get(procedure, PROCEDURE) as Script | undefined) : undefined;
}

function answersTo({ choices, kind = 'confirm' }: RawEntry): string[] {
  if (Array.isArray(choices)) return choices.map(String);
  return kind === 'confirm' ? ['yes', 'no'] : [];
}
