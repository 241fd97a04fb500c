import { PHASE_KEYS, type Phase } from '../../config/phases.ts';
import { type Host, shellVariable } from '../../system/shell.ts';

export const SPEC_VERSION = '2.0.0';

/** An entry's shell line for a phase: its own, or else the call that protocol 2.0.0 prescribes for its `command`. */
export function lineOf(
  entry: Readonly<Record<string, unknown>>,
  phase: Phase,
  host: Host = process,
): string | undefined {
  const own = entry[PHASE_KEYS[phase]];
  if (own !== undefined || typeof entry.command !== 'string') return typeof own === 'string' && own ? own : undefined;
  return `${entry.command} ${phase} "${shellVariable('FOUNDRY_VERSION', host)}" "${shellVariable('FOUNDRY_MESSAGE', host)}"`;
}
