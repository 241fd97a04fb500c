import { extendJournal } from '../../engine/journal.ts';
import type { StoredJournal } from '../../engine/journal-text.ts';
import type { JournalRecord } from '../../engine/record.ts';
import { Problem } from '../../system/problem.ts';
import { mask } from '../../system/secrets.ts';
import { subjectOf } from '../journal/subject.ts';
import { makePlan } from '../plan/plan.ts';
import { isCommitStep } from '../plan/planned-step.ts';
import { chooseRelease } from '../plan/versions/choose-release.ts';
import { requireEntries } from '../project/loaded-project.ts';
import { earlierCommitRecords } from '../recovery/adopt.ts';
import { newJournal } from '../run/create-run.ts';
import type { Session } from '../run/session.ts';
import { isAsWritten, type LineRow, lineRows, RESUME_FILE, type ResumeFile, readResumeFile } from './resume-file.ts';

/** The journal to go on with: ours, unless foundry 4's resume file is all there is, or has been edited. */
export async function journalToResume(session: Session): Promise<StoredJournal | undefined> {
  const { unfinished } = session.journals;
  const file = readResumeFile(session);
  if (!file || (unfinished && isAsWritten(file, unfinished.progress))) return unfinished;
  requireEntries(session);

  const ours = unfinished && subjectOf(unfinished.progress).release;
  const continues = unfinished && ours?.version === file.version && ours.message === file.message;
  const request = { version: file.version, packages: [], message: file.message };
  const described = continues
    ? ours
    : (await chooseRelease(session, { ...request, message: undefined }, session.io, { fetch: false })).release;
  if (!described) return unfinished;
  const release = { ...described, message: file.message };
  const plan = await makePlan(session, release);
  const rows = lineRows(session, plan);
  refuseOtherSteps(file, rows);

  const completed = new Set(rows.flatMap(({ marks }, index) => (file.steps[index]?.completed ? marks : [])));
  const outline = plan.steps.map(({ mark, title, fingerprint }) => ({ mark, title, fingerprint }));
  const records: JournalRecord[] = [
    { type: 'run', at: new Date().toISOString(), steps: outline },
    ...plan.steps.map(({ mark }) => ({ type: completed.has(mark) ? ('done' as const) : ('reset' as const), mark })),
  ];
  if (continues) return extendJournal(unfinished, records);
  const committed = plan.steps.some((step) => isCommitStep(step) && completed.has(step.mark));
  const earlier = committed ? await earlierCommitRecords({ session, plan }) : [];
  return extendJournal(newJournal(session, request, release), [...records, ...earlier]);
}

function refuseOtherSteps({ steps }: ResumeFile, rows: readonly LineRow[]): void {
  for (let index = 0; index < Math.max(steps.length, rows.length); index++) {
    const [was, is] = [steps[index]?.step, rows[index]?.line];
    if (was !== undefined && mask(was) === is) continue;
    const facts = `\n  step ${index + 1} was  ${was ?? '(none)'}\n  step ${index + 1} is   ${is ?? '(none)'}`;
    throw new Problem(`The steps in ${RESUME_FILE} are not those of the config.${facts}`, {
      advice: `Make the two agree, or delete ${RESUME_FILE}. It was left as it is.`,
    });
  }
}
