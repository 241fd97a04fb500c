import { isShellEntry } from '../../config/entries.ts';
import { isPublicMark } from '../../config/phases.ts';
import type { Progress } from '../../engine/progress.ts';
import type { JournalRecord } from '../../engine/record.ts';
import { CHECKSUMS_PREFIX, UNRECORDED_STEPS } from '../../plugins/kit/facts.ts';
import type { LoadedEntry } from '../project/loaded-entry.ts';

/**
 * `user`: a shell line, script, prompt or lifecycle script, of which only the journal knows whether it ran.
 * `push`: git's push. `upload`: another public built-in, which can ask its service afterwards. `private`: the rest.
 */
export type StepKind = 'user' | 'push' | 'upload' | 'private';

/** When a record has to reach the remote. `any-time` goes along with the next write, if there is one. */
export type Urgency = 'now' | 'before-upload' | 'any-time';

export type Entries = readonly (Pick<LoadedEntry, 'name' | 'type' | 'replacedPhases'> & {
  plugin: { gitSettings?: unknown };
})[];

export function kindOfStep(mark: string, steps: Progress['steps'], entries: Entries): StepKind {
  const [phase, name] = mark.split(':');
  const entry = entries.find((one) => one.name === name && !one.replacedPhases?.some((replaced) => replaced === phase));
  if (!entry || isShellEntry({ type: entry.type }) || ['procedure', 'prompt', 'plugin'].includes(entry.type))
    return 'user';
  if (!isPublicMark(mark)) return 'private';
  if (steps.find((step) => step.mark === mark)?.cannotAsk) return 'user';
  return entry.plugin.gitSettings ? 'push' : 'upload';
}

/** `kind` is that of the record's step or, for a fact, of the step that started last. */
export function urgencyOf(record: JournalRecord, kind: StepKind): Urgency {
  if (kind === 'user' || !['started', 'done', 'fact'].includes(record.type)) return 'now';
  if (kind === 'private') return 'before-upload';
  if (record.type !== 'fact' || !record.key.startsWith(CHECKSUMS_PREFIX)) return 'any-time';
  return kind === 'upload' ? 'now' : 'before-upload';
}

/**
 * The records to add to a remote journal whose runner was killed, or is still running. It may have gone on through
 * built-in public steps without writing to the remote, so those count as started.
 */
export function unrecordedAttempts(progress: Progress, entries: Entries): JournalRecord[] {
  if (progress.stop || progress.aborting) return [];
  const open = progress.steps.map(({ mark }) => mark).filter((mark) => !progress.isSettled(mark));
  const end = open.findIndex((mark) => ['user', 'private'].includes(kindOfStep(mark, progress.steps, entries)));
  const reachable = end < 0 ? open : open.slice(0, end);
  const known = progress.recall<string[]>(UNRECORDED_STEPS) ?? [];
  const added = reachable.filter((mark) => !known.includes(mark));
  if (added.length === 0) return [];
  return [
    { type: 'fact', key: UNRECORDED_STEPS, value: [...known, ...added] },
    ...added.map((mark) => ({ type: 'started' as const, mark })),
  ];
}
