import type { Progress } from '../../engine/progress.ts';
import type { Check } from '../../plugins/kit/plugin.ts';
import type { StepSelection } from '../plan/step-selection.ts';
import type { Outcome } from '../project/results.ts';
import type { ReleaseRun } from '../run/release-run.ts';
import { announceSteps } from '../run/run-plan.ts';
import { refusalFor, runChecks, selectChecks } from './checks.ts';
import { withDraft } from './draft.ts';

export interface Inspection {
  resuming?: boolean;
  dryRun?: boolean;
  /** Shows the steps although the release is real. */
  showSteps?: boolean;
  moreChecks?: readonly Check[];
}

/** Runs the checks and, in a dry run, shows the steps. Gives an outcome where the run ends here. */
export function inspect(
  run: ReleaseRun,
  choices: StepSelection,
  progress: Progress,
  { resuming, dryRun, showSteps, moreChecks = [] }: Inspection,
): Promise<Outcome | undefined> {
  const { plan, io, loaded } = run;
  for (const { standsInFor, type } of loaded.config.entries) {
    if (standsInFor)
      io.emit({ type: 'note', text: `${standsInFor} is not installed, so the built-in ${type} stands in.` });
  }
  return withDraft(run, async (draft) => {
    const checks = [...moreChecks, ...selectChecks(plan, choices, draft, { resuming })];
    const results = await runChecks(checks, draft, io, { userCode: !dryRun });
    io.signal.throwIfAborted();
    const refusal = refusalFor(results);
    if (refusal || !resuming || dryRun) io.emit({ type: 'checked', checks: results });
    if (dryRun) announceSteps(run);
    if (dryRun || (showSteps && !refusal)) {
      const { previewSteps } = await import('./preview.ts');
      io.emit({ type: 'preview', steps: await previewSteps(plan, choices, progress, draft) });
    }
    return refusal ?? (dryRun ? { state: 'previewed', exitCode: 0, version: plan.release.version } : undefined);
  });
}
