import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { appendDurably, readFileIfPresent, writeFileAtomically } from '../system/atomic-file.ts';
import type { Json } from '../system/json.ts';
import { Problem, toProblem } from '../system/problem.ts';
import { formatRecords, parseJournal, type StoredJournal } from './journal-text.ts';
import { Progress } from './progress.ts';
import { JOURNAL_FORMAT, type JournalRecord, type RecordOf } from './record.ts';

/** Where a journal's lines go. `append` returns once they are safe. */
export interface JournalStore {
  append(lines: string, after: string): void;
}

/** Keeps a second copy. It gets the whole text after every write, and may stop the run by throwing. */
export type Mirror = (text: string, added: readonly JournalRecord[]) => Promise<void>;

/** The journal could not be written, so nothing more may start. */
export class JournalFailure extends Problem {}

export class Journal {
  readonly progress: Progress;
  mirror: Mirror | undefined;
  #text: string;
  #closed = false;
  #mirrored: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly store: JournalStore,
    stored: StoredJournal,
  ) {
    this.progress = stored.progress;
    this.#text = stored.text;
  }

  async write(...records: JournalRecord[]): Promise<void> {
    if (records.length === 0) return;
    if (this.#closed) throw new JournalFailure('The run has ended.');
    const lines = formatRecords(records);
    this.store.append(lines, this.#text);
    this.#text += lines;
    for (const record of records) this.progress.add(record);
    const mirrored = this.#mirrored.then(() => this.mirror?.(this.#text, records));
    this.#mirrored = mirrored.catch(() => undefined);
    await mirrored;
  }

  /** An interrupted step may still be running; from here on it can record nothing. */
  close(): void {
    this.#closed = true;
  }
}

export function draftJournal(subject: Json, records: readonly JournalRecord[] = []): StoredJournal {
  const header: RecordOf<'begin'> = {
    format: JOURNAL_FORMAT,
    type: 'begin',
    id: randomUUID(),
    at: new Date().toISOString(),
    subject,
  };
  return {
    progress: new Progress(header, records),
    text: formatRecords([header, ...records]),
  };
}

/** The journal as it would be with these records too. Nothing is written. */
export function extendJournal({ text }: StoredJournal, records: readonly JournalRecord[]): StoredJournal {
  const extended = parseJournal(text + formatRecords(records), 'in memory');
  if (!extended) throw new Error('A journal always has its first line');
  return extended;
}

export function journalPath(folder: string): string {
  return join(folder, 'journal.jsonl');
}

export function readJournal(folder: string): StoredJournal | undefined {
  const path = journalPath(folder);
  return parseJournal(readFileIfPresent(path)?.toString() ?? '', path);
}

/** Makes `stored` the folder's journal, and opens it for more records. */
export function openJournal(folder: string, stored: StoredJournal): Journal {
  const path = journalPath(folder);
  const writing = (write: () => void): void => {
    try {
      write();
    } catch (error) {
      throw unwritable(path, error);
    }
  };
  if (!readFileIfPresent(path)?.equals(Buffer.from(stored.text))) writing(() => writeFileAtomically(path, stored.text));
  return new Journal(
    {
      append: (lines, after) => writing(() => appendDurably(path, lines, Buffer.byteLength(after))),
    },
    stored,
  );
}

export function unwritable(path: string, error: unknown): JournalFailure {
  return new JournalFailure(`The journal cannot be written at ${path}: ${toProblem(error).message}`, {
    advice: 'No step starts without it. Free some space, or make that place writable.',
    cause: error,
  });
}
