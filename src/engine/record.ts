import * as v from 'valibot';
import type { Json } from '../system/json.ts';

export const JOURNAL_FORMAT = 1;

const json = v.custom<Json>((value) => value !== undefined);
const text = v.optional(v.string());

/** One line of a journal. docs/journal.md describes the format, which every later release must read. */
export const recordSchema = v.variant('type', [
  v.object({
    format: v.literal(JOURNAL_FORMAT),
    type: v.literal('begin'),
    id: v.string(),
    at: v.string(),
    subject: json,
  }),
  v.object({
    type: v.literal('run'),
    at: v.string(),
    steps: v.array(
      v.object({ mark: v.string(), title: v.string(), fingerprint: text, cannotAsk: v.optional(v.boolean()) }),
    ),
  }),
  v.object({
    type: v.picklist(['started', 'done', 'failed', 'paused', 'interrupted', 'reset', 'undone']),
    mark: v.string(),
    summary: text,
    advice: text,
  }),
  v.object({
    type: v.literal('skipped'),
    mark: v.string(),
    why: v.picklist(['asked', 'before-start', 'condition']),
  }),
  v.object({
    type: v.literal('answer'),
    name: v.string(),
    value: v.nullable(v.union([v.string(), v.boolean()])),
  }),
  v.object({ type: v.literal('fact'), key: v.string(), value: json }),
  v.object({ type: v.literal('until'), mark: v.string() }),
  v.object({ type: v.literal('aborting') }),
  v.object({
    type: v.literal('ended'),
    at: v.string(),
    how: v.picklist(['finished', 'aborted']),
  }),
]);

export type JournalRecord = v.InferOutput<typeof recordSchema>;
export type RecordOf<Type extends JournalRecord['type']> = Extract<JournalRecord, { type: Type }>;
