import { rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as v from 'valibot';
import { isShellEntry } from '../../config/entries.ts';
import { PHASES } from '../../config/phases.ts';
import { readTextFile } from '../../edits/text-file.ts';
import type { Journal } from '../../engine/journal.ts';
import type { Progress } from '../../engine/progress.ts';
import { lineOf } from '../../plugins/kit/protocol.ts';
import { writeFileAtomically } from '../../system/atomic-file.ts';
import { sha256 } from '../../system/file-hash.ts';
import { Problem } from '../../system/problem.ts';
import { mask } from '../../system/secrets.ts';
import { type Plan, registers } from '../plan/plan.ts';
import type { LoadedProject } from '../project/loaded-project.ts';

export const RESUME_FILE = 'foundry-resume.json';
const WRITTEN = 'resume-file';
const NEWER_KEYS = ['mark', 'when', 'always', 'verify', 'done'];

const fileSchema = v.object({
  FOUNDRY_VERSION: v.string(),
  FOUNDRY_MESSAGE: v.string(),
  steps: v.array(v.object({ step: v.string(), completed: v.optional(v.boolean(), false) })),
});

export interface ResumeFile {
  version: string;
  message: string;
  steps: { step: string; completed: boolean }[];
  hash: string;
}

/** A step as foundry 4 lists it, with the marks of the steps that do its work. */
export interface LineRow {
  line: string;
  marks: string[];
}

export function readResumeFile(loaded: LoadedProject): ResumeFile | undefined {
  const text = readTextFile(pathOf(loaded))?.text;
  if (text === undefined) return undefined;
  try {
    const { FOUNDRY_VERSION: version, FOUNDRY_MESSAGE: message, steps } = v.parse(fileSchema, JSON.parse(text));
    return { version, message, steps, hash: sha256(text) };
  } catch (error) {
    throw new Problem(`${RESUME_FILE} cannot be read: ${error instanceof Error ? error.message : error}`, {
      advice: 'Fix it, or delete it. It was left as it is.',
    });
  }
}

export function isAsWritten({ hash }: ResumeFile, progress: Progress): boolean {
  return progress.recall(WRITTEN) === hash;
}

export function isFoundry4Config({ file, listed }: LoadedProject['config']): boolean {
  return (
    file !== undefined &&
    listed.every(({ raw }) => isShellEntry(raw) && NEWER_KEYS.every((key) => raw[key] === undefined))
  );
}

/** Leaves the file that foundry 4's users expect after a failure, where the config is one that foundry 4 could run. */
export async function writeResumeFile(loaded: LoadedProject, plan: Plan, journal: Journal): Promise<void> {
  if (!isFoundry4Config(loaded.config)) return;
  const rows = lineRows(loaded, plan);
  const open = ({ marks }: LineRow): boolean => marks.some((mark) => !journal.progress.isSettled(mark));
  const steps = rows.map((row, index) => ({
    step: row.line,
    completed: row.marks.length > 0 ? !open(row) : !rows.slice(0, index).some(open),
  }));
  const { version, message } = plan.release;
  const text = JSON.stringify({ FOUNDRY_VERSION: version, FOUNDRY_MESSAGE: mask(message), steps }, null, 2);
  await journal.write({ type: 'fact', key: WRITTEN, value: sha256(text) });
  writeFileAtomically(pathOf(loaded), text);
}

export function removeResumeFile(loaded: LoadedProject): void {
  rmSync(pathOf(loaded), { force: true });
}

export function lineRows(loaded: LoadedProject, { steps, release }: Plan): LineRow[] {
  return PHASES.filter((phase) => phase !== 'register' || registers(loaded, release)).flatMap((phase) =>
    loaded.config.listed.flatMap(({ raw, name }) => {
      const line = isShellEntry(raw) ? lineOf(raw, phase) : undefined;
      const marks = steps.filter((step) => step.phase === phase && step.entry.name === name).map(({ mark }) => mark);
      return line ? [{ line: mask(line), marks }] : [];
    }),
  );
}

function pathOf({ config, project }: LoadedProject): string {
  return join(config.file ? dirname(config.file.path) : project.directory, RESUME_FILE);
}
