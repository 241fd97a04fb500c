import type { Progress } from '../engine/progress.ts';
import type { Check } from '../plugins/plugin.ts';
import { refusalFor, runChecks, selectChecks } from './checks.ts';
import type { Choices } from './choices.ts';
import { announceSteps } from './drive.ts';
import type { Outcome } from './results.ts';
import { withDraft } from './steps/draft.ts';
import type { Workshop } from './steps/workshop.ts';

export interface Inspection {
  resuming?: boolean;
  dryRun?: boolean;
  /** Shows the steps although the release is real. */
  showSteps?: boolean;
  moreChecks?: readonly Check[];
}

/** Runs the checks and, in a dry run, shows the steps. Gives an outcome where the run ends here. */
export function inspect(
  workshop: Workshop,
  choices: Choices,
  progress: Progress,
  { resuming, dryRun, showSteps, moreChecks = [] }: Inspection,
): Promise<Outcome | undefined> {
  const { plan, surroundings, site } = workshop;
  for (const { standsInFor, type } of site.setup.entries) {
    if (standsInFor)
      surroundings.emit({ type: 'note', text: `${standsInFor} is not installed, so the built-in ${type} stands in.` });
  }
  return withDraft(workshop, async (draft) => {
    const checks = [...moreChecks, ...selectChecks(plan, choices, draft, { resuming })];
    const results = await runChecks(checks, draft, surroundings, { userCode: !dryRun });
    surroundings.signal.throwIfAborted();
    const refusal = refusalFor(results);
    if (refusal || !resuming || dryRun) surroundings.emit({ type: 'checked', checks: results });
    if (dryRun) announceSteps(workshop);
    if (dryRun || (showSteps && !refusal)) {
      const { previewSteps } = await import('./preview.ts');
      surroundings.emit({ type: 'preview', steps: await previewSteps(plan, choices, progress, draft) });
    }
    return refusal ?? (dryRun ? { state: 'previewed', exitCode: 0, version: plan.release.version } : undefined);
  });
}
