import { withDraft } from '../release/checks/draft.ts';
import { refusalFor, runChecks } from '../release/checks/run-checks.ts';
import { selectChecks } from '../release/checks/select-checks.ts';
import type { Request } from '../release/journal/subject.ts';
import { chooseRelease } from '../release/plan/versions/choose-release.ts';
import type { ReleaseOptions } from '../release/project/options.ts';
import type { Outcome } from '../release/project/results.ts';
import { createRun, newJournal } from '../release/run/create-run.ts';
import type { Session } from '../release/run/session.ts';

/** Before the picker: the checks that hold for any version, made for the next patch. Gives the refusal, if any. */
export async function checkBeforePicking(
  session: Session,
  request: Request,
  options: ReleaseOptions,
): Promise<Outcome | undefined> {
  const { io } = session;
  const silent = { ask: undefined, emit: () => undefined };
  // Where there is no next patch, the picker says why.
  const chosen = await chooseRelease(session, { ...request, version: 'patch', preid: undefined }, silent, {
    fetch: false,
  }).catch(() => undefined);
  if (!chosen?.release) return undefined;
  const run = await createRun(session, chosen.release, newJournal(session, request, chosen.release), options);
  return withDraft(run, async (draft) => {
    const results = await runChecks(selectChecks(run, 'before-picking', draft), draft, io);
    const refusal = refusalFor(results);
    io.emit({ type: 'checked', checks: refusal ? results : [] });
    return refusal;
  });
}
