import type { JournalRecord } from '../../engine/record.ts';
import type { ReleaseRun } from '../run/release-run.ts';
import { settleInterruptedStep } from '../run/tracked-files.ts';

export interface InterruptedStep {
  /** What it changed, for the journal. */
  records: JournalRecord[];
  /** Files that it may have changed, and the user may have too. */
  doubt?: { mark: string; paths: string[] };
}

/** Deals with the tracked files that a killed build or pack step changed. */
export async function cleanUpInterruptedStep(run: ReleaseRun): Promise<InterruptedStep> {
  const records: JournalRecord[] = [];
  const settled = await settleInterruptedStep(run.session, (mark) => ({
    ...run.contextOf(mark),
    remember: async (key, value) => void records.push({ type: 'fact', key, value }),
  }));
  return { records, doubt: settled?.doubtful.length ? { mark: settled.mark, paths: settled.doubtful } : undefined };
}
