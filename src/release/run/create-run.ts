import { draftJournal, extendJournal } from '../../engine/journal.ts';
import type { StoredJournal } from '../../engine/journal-text.ts';
import type { JournalRecord } from '../../engine/record.ts';
import type { Release } from '../../plugins/kit/plugin.ts';
import { mask } from '../../system/secrets.ts';
import { REMOTE_URL } from '../journal/recovery-facts.ts';
import { type JournalSubject, maskMessages, type Request } from '../journal/subject.ts';
import { makePlan } from '../plan/plan.ts';
import { type SelectionOptions, selectSteps } from '../plan/step-selection.ts';
import type { LoadedProject } from '../project/loaded-project.ts';
import { ReleaseRun } from './release-run.ts';
import type { Session } from './session.ts';

/** Plans a release, and selects the steps that its journal and the options leave to run. It changes nothing. */
export async function createRun(
  session: Session,
  release: Release,
  stored: StoredJournal,
  options: SelectionOptions,
): Promise<ReleaseRun> {
  const plan = await makePlan(session, release, options.otp);
  return new ReleaseRun(session, plan, selectSteps(plan, stored.progress, options), stored);
}

/** The same run, as it would be with these records too. Nothing is written. */
export function withRecords(run: ReleaseRun, records: readonly JournalRecord[], options: SelectionOptions): ReleaseRun {
  if (records.length === 0) return run;
  const stored = extendJournal(run.stored, records);
  return new ReleaseRun(run.session, run.plan, selectSteps(run.plan, stored.progress, options), stored);
}

/** The journal of a new release, in memory. */
export function newJournal(
  { config: { file }, project }: LoadedProject,
  request: Request,
  release: Release,
): StoredJournal {
  const subject: JournalSubject = {
    request: { ...request, message: request.message && mask(request.message) },
    release: { ...release, message: mask(release.message) },
    config: file && { label: file.label, named: file.named },
    messageIsMasked: maskMessages(request.message, release.message).isMasked || undefined,
  };
  const url = project.remote?.url;
  return draftJournal(subject, url ? [{ type: 'fact', key: REMOTE_URL, value: mask(url) }] : []);
}
