import { isRecord } from '../system/json.ts';
import { PHASE_KEYS, PHASES, type Phase } from './phases.ts';

/** Marks a procedure, whichever copy of the library made it. */
export const PROCEDURE = Symbol.for('foundry-release.procedure');

export type RawEntry = Record<string, unknown>;

/** An entry in its long form: a string is a built-in's name, or else an executable. */
export function expandEntry(entry: unknown, builtIns: readonly string[]): unknown {
  if (isRecord(entry) && PROCEDURE in entry) return { type: 'procedure', procedure: entry };
  if (typeof entry !== 'string') return entry;
  return builtIns.includes(entry) ? { type: entry } : { type: 'releaseCommand', command: entry };
}

/**
 * Each entry's name in marks. foundry 4 had no marks, so its two kinds of entry are numbered
 * where they would share a name in a phase.
 */
export function nameEntries(entries: readonly RawEntry[]): string[] {
  const taken = new Set<string>();
  return entries.map((entry) => {
    const base = baseName(entry);
    if (!isPositional(entry)) return base;
    const phases = PHASES.filter((phase) => hasLine(entry, phase));
    let name = base;
    for (let number = 2; phases.some((phase) => taken.has(`${phase}:${name}`)); number++) name = `${base}-${number}`;
    for (const phase of phases) taken.add(`${phase}:${name}`);
    return name;
  });
}

export function isShellEntry({ type }: RawEntry): boolean {
  return type === 'customCommand' || type === 'releaseCommand';
}

export function isPositional(entry: RawEntry): boolean {
  return isShellEntry(entry) && entry.mark === undefined;
}

export function hasLine(entry: RawEntry, phase: Phase): boolean {
  const line = entry[PHASE_KEYS[phase]];
  return line === undefined ? entry.type === 'releaseCommand' : Boolean(line);
}

function baseName({ mark, type, command, procedure }: RawEntry): string {
  if (typeof mark === 'string') return mark;
  const script: unknown = isRecord(procedure) ? Reflect.get(procedure, PROCEDURE) : undefined;
  const name =
    type === 'releaseCommand' ? String(command).split(/[\\/]/).at(-1) : isRecord(script) ? script.name : type;
  return String(name).replace(/[\s:=]+/g, '-');
}
