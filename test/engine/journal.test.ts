import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { draftJournal, JournalFailure, openJournal, readJournal } from '../../src/engine/journal.ts';
import { parseJournal } from '../../src/engine/journal-text.ts';
import { sandbox } from '../support/testing.ts';
import { Model } from './model.ts';

// Never edit this file: it stands for the journals that users already have.
const FORMAT_1 = readFileSync(new URL('fixtures/format-1.jsonl', import.meta.url));
const LINES = FORMAT_1.toString().split(/(?<=\n)/);

test('a format 1 journal with every kind of record is read', () => {
  const { progress } = parseJournal(FORMAT_1.toString(), 'the fixture')!;
  expect(progress.steps.map(({ mark }) => [mark, progress.of(mark).state])).toEqual([
    ['update-files:npm', 'done'],
    ['commit:git', 'undone'],
    ['publish:channel', 'done'],
    ['publish:npm', 'failed'],
    ['publish:customCommand', 'skipped'],
  ]);
  expect(progress).toMatchObject({
    subject: { request: 'minor' },
    answers: new Map([['channel', 'live']]),
    stop: { state: 'failed', mark: 'publish:npm' },
    aborting: true,
    ended: { how: 'aborted' },
  });
  expect(progress.recall('git:commit')).toMatch(/^3f2a9c1/);
});

test('a journal cut at any byte keeps exactly its whole records', () => {
  const ends = LINES.map((_line, index) => Buffer.byteLength(LINES.slice(0, index + 1).join('')));
  for (let size = 0; size <= FORMAT_1.length; size++) {
    // A record that lacks only its line end is whole.
    const whole = LINES.slice(0, ends.filter((end) => end - 1 <= size).length).join('');
    expect(parseJournal(FORMAT_1.subarray(0, size).toString(), 'the cut')?.text ?? '').toBe(whole);
  }
});

test('a release whose journal is cut at any byte is finished, and its uploads happen once', async () => {
  const plan = (['checked', 'select', 'batched', 'batched', 'done line'] as const).map((kind, index) => ({
    mark: `é${index}`,
    kind,
  }));
  const first = new Model(plan);
  const header = Buffer.byteLength(first.disk);
  await first.run();
  const bytes = Buffer.from(first.disk);
  for (let size = header; size < bytes.length; size++) {
    const model = new Model(plan);
    model.disk = bytes.subarray(0, size).toString();
    model.effects.push(...first.effects.filter(({ mark }) => model.progress.of(mark).attempted));
    expect(await model.run([], { provenFresh: false })).toEqual({ state: 'done' });
    expect(model.marks).toEqual(first.marks);
  }
});

test.for([
  { damage: 'half a character at its end', bytes: FORMAT_1.subarray(0, FORMAT_1.indexOf('🚀') + 2) },
  { damage: 'zeros from a power cut', bytes: Buffer.concat([Buffer.from(LINES[0]!), Buffer.alloc(300)]) },
  { damage: 'no final line end', bytes: Buffer.from(LINES[0]!.trimEnd()) },
  { damage: 'an editor’s Latin-1', bytes: Buffer.from(LINES.slice(0, 2).join('').replace(' 🚀', ''), 'latin1') },
])('a journal with $damage takes new records', async ({ bytes }) => {
  const box = await sandbox({ 'journal.jsonl': bytes });
  await openJournal(box.project, readJournal(box.project)!).write({ type: 'started', mark: 'next' });
  expect(readJournal(box.project)!.progress.of('next').state).toBe('started');
});

test.for([
  { lines: LINES.with(2, '{"type":"sta\n'), message: 'damaged at line 3' },
  { lines: LINES.with(2, '{"type":"run-this","line":"true"}\n'), message: 'damaged at line 3' },
  { lines: LINES.slice(1), message: 'damaged at line 1' },
  { lines: [LINES[0], LINES[0]], message: 'damaged at line 2' },
  { lines: ['{"format":2,"kind":"new"}\n'], message: 'has format 2, which is newer' },
])('a journal that is $message is refused and kept', async ({ lines, message }) => {
  const box = await sandbox({ 'journal.jsonl': lines.join('') });
  expect(() => readJournal(box.project)).toThrow(message);
  expect(box.read('journal.jsonl')).toBe(lines.join(''));
});

test('a record that cannot be written does not count', async () => {
  const box = await sandbox();
  const journal = openJournal(box.project, draftJournal(null));
  box.remove('journal.jsonl');
  await expect(journal.write({ type: 'done', mark: 'one' })).rejects.toThrow(JournalFailure);
  expect(journal.progress.of('one').state).toBe('pending');
});
