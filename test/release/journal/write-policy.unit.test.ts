import { expect, test } from 'vitest';
import { draftJournal, extendJournal } from '../../../src/engine/journal.ts';
import type { JournalRecord } from '../../../src/engine/record.ts';
import { kindOfStep, unrecordedAttempts, urgencyOf } from '../../../src/release/journal/write-policy.ts';

const entries = [
  { name: 'git', type: 'git', plugin: { gitSettings: () => ({}) } },
  { name: 'npm', type: 'npm', plugin: {} },
  { name: 'deploy', type: 'customCommand', plugin: {} },
  { name: 'github', type: 'github', plugin: {} },
];
const MARKS = ['pack:npm', 'publish:git', 'publish:npm:a', 'publish:deploy', 'publish:github'];

test('a step that is no known built-in, or cannot ask its service, counts as one of the user', () => {
  const steps = [{ mark: 'publish:npm:scripts', title: '', cannotAsk: true }];
  const kinds = [...MARKS, 'publish:gone', 'publish:npm:scripts'].map((mark) => kindOfStep(mark, steps, entries));
  expect(kinds).toEqual(['private', 'push', 'upload', 'user', 'upload', 'user', 'user']);
});

test('during an upload, only new checksums and a stop are written at once', () => {
  const records: JournalRecord[] = [
    { type: 'started', mark: 'publish:npm' },
    { type: 'fact', key: 'npm:uploads:0', value: {} },
    { type: 'done', mark: 'publish:npm' },
    { type: 'fact', key: 'checksums:packed:npm', value: [] },
    { type: 'failed', mark: 'publish:npm' },
  ];
  expect(records.map((record) => urgencyOf(record, 'upload'))).toEqual([
    'any-time',
    'any-time',
    'any-time',
    'now',
    'now',
  ]);
  expect(new Set(records.map((record) => urgencyOf(record, 'user')))).toEqual(new Set(['now']));
});

test.for<[string, JournalRecord[], string[]]>([
  ['killed: the built-ins up to the next shell step', [], ['publish:git', 'publish:npm:a']],
  ['stopped with a record: only what it names', [{ type: 'failed', mark: 'publish:git' }], ['publish:git']],
])('attempted by a runner that was %s', ([, more, attempted]) => {
  const stored = draftJournal({}, [
    { type: 'run', at: '', steps: MARKS.map((mark) => ({ mark, title: '' })) },
    { type: 'done', mark: 'pack:npm' },
    { type: 'started', mark: 'publish:git' },
    ...more,
  ]);
  const { progress } = extendJournal(stored, unrecordedAttempts(stored.progress, entries));
  expect(MARKS.filter((mark) => progress.of(mark).attempted)).toEqual(attempted);
});
