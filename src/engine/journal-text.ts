import * as v from 'valibot';
import { isRecord } from '../system/json.ts';
import { Problem } from '../system/problem.ts';
import { mask } from '../system/secrets.ts';
import { Progress } from './progress.ts';
import { JOURNAL_FORMAT, type JournalRecord, recordSchema } from './record.ts';

export interface StoredJournal {
  progress: Progress;
  /** Its whole lines. */
  text: string;
}

const FREE_TEXT = new Set(['summary', 'advice', 'title']);

export function formatRecords(records: readonly JournalRecord[]): string {
  const masked = (key: string, value: unknown): unknown =>
    typeof value === 'string' && FREE_TEXT.has(key) ? mask(value) : value;
  // A fact is read back as data, so whoever remembers one keeps secrets out of it.
  return records.map((record) => `${JSON.stringify(record, record.type === 'fact' ? undefined : masked)}\n`).join('');
}

/** Reads a journal. A torn last line is dropped; any other damage throws, naming `place`. */
export function parseJournal(text: string, place: string): StoredJournal | undefined {
  const lines = text.split('\n');
  const last = lines.pop() ?? '';
  if (parseLine(last) !== undefined) lines.push(last);
  const values = lines.map(parseLine);
  refuseNewerFormat(values[0], place);
  const [header, ...records] = values.map((value, index) => {
    const parsed = v.safeParse(recordSchema, value);
    if (parsed.success && (parsed.output.type === 'begin') === (index === 0)) return parsed.output;
    throw new Problem(`The journal ${place} is damaged at line ${index + 1}. It was left as it is.`, {
      advice: 'Fix that line. Or move the journal away, and finish with `foundry release <version> --from <mark>`.',
    });
  });
  return header?.type === 'begin'
    ? { progress: new Progress(header, records), text: `${lines.join('\n')}\n` }
    : undefined;
}

function parseLine(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

function refuseNewerFormat(header: unknown, place: string): void {
  if (!isRecord(header) || typeof header.format !== 'number' || header.format <= JOURNAL_FORMAT) return;
  throw new Problem(
    `The journal ${place} has format ${header.format}, which is newer than this foundry reads (${JOURNAL_FORMAT}).`,
    {
      advice: 'Upgrade foundry. The journal was left as it is.',
    },
  );
}
