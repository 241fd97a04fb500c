import { runSteps, type Stop } from '../../engine/runner.ts';
import { toProblem } from '../../system/problem.ts';
import { endJournal } from '../journal/open.ts';
import type { ResumeOptions } from '../project/options.ts';
import type { Outcome } from '../project/results.ts';
import { answerByFlag } from './answer-advice.ts';
import { guardSteps } from './guard-steps.ts';
import { doneOutcome, stoppedOutcome } from './outcome.ts';
import type { ReleaseRun } from './release-run.ts';
import { stepIoOf } from './work-context.ts';

/** Runs a release's steps as far as they go. `provenFresh`: the checks have just shown that nothing of it exists. */
export async function runPlan(run: ReleaseRun, options: ResumeOptions, provenFresh: boolean): Promise<Outcome> {
  const { session, plan, selection, progress } = run;
  const { version } = plan.release;
  const ran = await runSteps({
    steps: guardSteps(run, { force: options.force ?? false }),
    journal: run.openJournal(),
    io: stepIoOf(session.io),
    selection: selection.range,
    answers: selection.answers,
    acceptDefaults: options.yes ?? false,
    provenFresh,
    extend: (context) => run.extend(context),
    idle: () => run.commands.idle(),
    adviseOn: (question) => answerByFlag(question, options.until),
  });
  const stop = ran.state === 'done' ? await finish(run) : ran;
  if (stop.state === 'done') return doneOutcome(version, progress);
  return { ...stoppedOutcome(stop, progress, '`foundry resume`', session.io), version };
}

async function finish({ session, plan, openJournal }: ReleaseRun): Promise<Stop> {
  try {
    await endJournal(session, openJournal(), 'finished');
    return { state: 'done' };
  } catch (error) {
    return { state: 'failed', mark: plan.steps.at(-1)?.mark ?? '', problem: toProblem(error) };
  }
}
