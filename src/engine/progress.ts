import type { Json } from '../system/json.ts';
import type { JournalRecord, RecordOf } from './record.ts';
import type { Answer } from './step.ts';

export interface StepProgress {
  state: 'pending' | 'started' | 'done' | 'skipped' | 'failed' | 'paused' | 'interrupted' | 'undone';
  /** It was started at some time, so some of its work may have been done. */
  attempted: boolean;
  summary?: string;
  advice?: string;
  skippedBecause?: RecordOf<'skipped'>['why'];
}

/** What a journal's records add up to. */
export class Progress {
  readonly id: string;
  readonly subject: Json;
  /** In ISO 8601. */
  readonly beganAt: string;
  /** The steps of the latest run. */
  steps: RecordOf<'run'>['steps'] = [];
  readonly answers = new Map<string, Answer>();
  readonly facts = new Map<string, Json>();
  /** Why the latest run stopped. Missing where it is running, or was killed. */
  stop: { state: 'failed' | 'paused' | 'interrupted'; mark: string } | undefined;
  aborting = false;
  ended: RecordOf<'ended'> | undefined;
  readonly #everDone = new Set<string>();
  readonly #byMark = new Map<string, StepProgress>();

  constructor({ id, subject, at }: RecordOf<'begin'>, records: readonly JournalRecord[] = []) {
    this.id = id;
    this.beganAt = at;
    this.subject = subject;
    for (const record of records) this.add(record);
  }

  of(mark: string): StepProgress {
    return this.#byMark.get(mark) ?? { state: 'pending', attempted: false };
  }

  isSettled(mark: string): boolean {
    return ['done', 'skipped'].includes(this.of(mark).state);
  }

  /** Whether it was done at some time, although it may have been reset since. */
  wasEverDone(mark: string): boolean {
    return this.#everDone.has(mark);
  }

  recall<Value extends Json>(key: string): Value | undefined {
    return (this.facts.get(key) ?? undefined) as Value | undefined;
  }

  add(record: JournalRecord): void {
    switch (record.type) {
      case 'begin':
        break;
      case 'run':
        this.steps = record.steps;
        this.stop = undefined;
        break;
      case 'answer':
        if (record.value === null) this.answers.delete(record.name);
        else this.answers.set(record.name, record.value);
        break;
      case 'fact':
        this.facts.set(record.key, record.value);
        break;
      case 'until':
        this.stop = { state: 'paused', mark: record.mark };
        break;
      case 'aborting':
        this.aborting = true;
        break;
      case 'ended':
        this.ended = record;
        break;
      case 'skipped':
        this.#byMark.set(record.mark, {
          state: 'skipped',
          attempted: this.of(record.mark).attempted,
          skippedBecause: record.why,
        });
        break;
      default: {
        const { type, mark, summary, advice } = record;
        if (type === 'done') this.#everDone.add(mark);
        const attempted = type === 'started' || this.of(mark).attempted;
        this.#byMark.set(mark, {
          state: type === 'reset' ? 'pending' : type,
          attempted,
          summary,
          advice,
        });
        if (type === 'failed' || type === 'paused' || type === 'interrupted') this.stop ??= { state: type, mark };
      }
    }
  }
}
