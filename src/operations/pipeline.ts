import { releaseCommit } from '../plugins/kit/facts.ts';
import type { Check } from '../plugins/kit/plugin.ts';
import { withDraft } from '../release/checks/draft.ts';
import { packageChecks } from '../release/checks/package-preview.ts';
import { previewSteps } from '../release/checks/preview.ts';
import { refusalFor, runChecks } from '../release/checks/run-checks.ts';
import { type CheckOccasion, selectChecks } from '../release/checks/select-checks.ts';
import { isFoundry4Config, removeResumeFile, writeResumeFile } from '../release/foundry4/resume-file.ts';
import { CHECKS_PENDING } from '../release/journal/recovery-facts.ts';
import type { ResumeOptions } from '../release/project/options.ts';
import type { Outcome } from '../release/project/results.ts';
import { reverseCommittedChanges } from '../release/recovery/prepare-again.ts';
import type { ReleaseRun } from '../release/run/release-run.ts';
import { runPlan } from '../release/run/run-plan.ts';
import { recordSource } from '../release/run/source.ts';

export interface CheckStage {
  occasion: CheckOccasion;
  dryRun?: boolean | undefined;
  /** The steps are shown for the user to confirm. */
  showSteps?: boolean;
  moreChecks?: readonly Check[];
}

/** Runs the checks and, where asked, shows the steps. Gives an outcome where the run ends here. */
export function checkRelease(
  run: ReleaseRun,
  { occasion, dryRun, showSteps, moreChecks = [] }: CheckStage,
): Promise<Outcome | undefined> {
  const { io, config } = run.session;
  for (const { standsInFor, type } of occasion === 'recovery' ? [] : config.entries) {
    if (standsInFor)
      io.emit({ type: 'note', text: `${standsInFor} is not installed, so the built-in ${type} stands in.` });
  }
  return withDraft(run, async (draft) => {
    const ofPackages = dryRun || showSteps ? packageChecks(run, draft) : [];
    const results = await runChecks([...selectChecks(run, occasion, draft), ...ofPackages, ...moreChecks], draft, io, {
      dryRun,
    });
    const refusal = refusalFor(
      results,
      occasion === 'prepare-again' ? 'Nothing is public. Fix that, and run `foundry resume`.' : undefined,
    );
    if (refusal || dryRun || occasion === 'start' || occasion === 'prepare-again')
      io.emit({ type: 'checked', checks: results });
    if (dryRun) announceVariables(run);
    if (dryRun || (showSteps && !refusal))
      io.emit({ type: 'preview', steps: await previewSteps(run, draft), isBrief: !dryRun });
    return refusal ?? (dryRun ? { state: 'previewed', exitCode: 0, version: run.plan.release.version } : undefined);
  });
}

/** Opens the journal, and runs the steps. From here on, things change. */
export async function runRelease(run: ReleaseRun, occasion: CheckOccasion, options: ResumeOptions): Promise<Outcome> {
  const { session, plan } = run;
  const journal = run.openJournal();
  try {
    removeResumeFile(session);
    if (occasion === 'prepare-again') await reverseCommittedChanges(run);
    if (occasion !== 'resume') await recordSource(run, run.contextOf(''));
    if (occasion === 'prepare-again') await journal.write({ type: 'fact', key: CHECKS_PENDING, value: null });
    announceVariables(run);
    const outcome = await runPlan(
      run,
      options,
      occasion === 'start' && options.from === undefined && !releaseCommit(run.progress),
    );
    if (outcome.state === 'failed') await writeResumeFile(session, plan, journal).catch(() => undefined);
    return outcome;
  } finally {
    journal.close();
  }
}

function announceVariables({ plan: { release, steps }, session }: ReleaseRun): void {
  const { version, message } = release;
  session.io.emit({
    type: 'configured',
    version,
    message,
    hasShellSteps: steps.some(({ line }) => line),
    isFoundry4: isFoundry4Config(session.config),
  });
}
