import { withoutFirstUploads } from '../../detect/uploads.ts';
import { habitChecks } from '../../detect/warnings.ts';
import { extendJournal } from '../../engine/journal.ts';
import { releaseCommit } from '../../plugins/kit/facts.ts';
import type { Request } from '../../release/journal/subject.ts';
import { makePlan, type Plan } from '../../release/plan/plan.ts';
import { isCommitStep } from '../../release/plan/planned-step.ts';
import { selectSteps } from '../../release/plan/step-selection.ts';
import type { ReleaseOptions } from '../../release/project/options.ts';
import type { Outcome } from '../../release/project/results.ts';
import { fact } from '../../release/recovery/prepare-again.ts';
import { newJournal } from '../../release/run/create-run.ts';
import { ReleaseRun } from '../../release/run/release-run.ts';
import type { Session } from '../../release/run/session.ts';
import { Problem } from '../../system/problem.ts';
import type { Release } from '../../versioning/release.ts';
import { checkRelease, runRelease } from '../pipeline.ts';
import { discardPrepared, PURPOSE } from './discard.ts';

export interface PreparedCommit {
  commit: string;
  /** For each target. */
  notes: string[];
}

/** Runs a release up to its commit, with no tag, and puts the checkout back. Gives an outcome where it gets no commit. */
export async function prepareCommit(
  opened: Session,
  request: Request,
  release: Release,
  options: ReleaseOptions,
): Promise<PreparedCommit | Outcome> {
  const session: Session = { ...opened, config: { ...opened.config, state: 'local' } };
  const plan = await planWithoutTags(session, release);
  // It is to be undone from the start, so that no `resume` publishes it after a kill.
  const stored = extendJournal(newJournal(session, request, release), [fact(PURPOSE, 'propose'), { type: 'aborting' }]);
  const selection = selectSteps(plan, stored.progress, { ...options, until: undefined });
  const until = plan.steps.findIndex(isCommitStep) + 1;
  const steps = plan.steps.slice(0, until);
  const pending = selection.pending.filter((step) => steps.includes(step));
  if (!pending.some(isCommitStep)) {
    throw new Problem('A release request holds the release commit, and the commit step is left out.', {
      advice: 'Take away the --skip or the "when" that leaves it out.',
    });
  }

  const checked = new ReleaseRun(session, { ...plan, steps }, { ...selection, pending }, stored);
  const moreChecks = habitChecks(await withoutFirstUploads(session), release);
  const ended = await checkRelease(checked, { occasion: 'start', dryRun: options.dryRun, moreChecks });
  if (ended) return ended;

  const run = new ReleaseRun(session, plan, { ...selection, pending, range: { ...selection.range, until } }, stored);
  try {
    const outcome = await runRelease(run, 'start', options);
    const commit = releaseCommit(run.progress);
    if (outcome.state !== 'stopped' || !commit) return outcome;
    const notes: string[] = [];
    for (const target of release.targets) {
      // The journal is closed, and has the notes only if a step has used them.
      const context = { ...run.contextOf(''), remember: async () => {} };
      notes.push(await run.notes.final(target, context, (command, how) => run.commands.run(command, how)));
    }
    return { commit, notes };
  } finally {
    if (!session.io.signal.aborted) await discardPrepared(session);
  }
}

/** The other steps still know the tags, as a changelog links to them. */
async function planWithoutTags(session: Session, release: Release): Promise<Plan> {
  const targets = release.targets.map((target) => ({ ...target, tag: undefined }));
  const [plan, untagged] = await Promise.all([makePlan(session, release), makePlan(session, { ...release, targets })]);
  const commitStep = untagged.steps.find(isCommitStep);
  const steps = plan.steps.map((step) =>
    commitStep && isCommitStep(step) ? { ...commitStep, title: 'commit' } : step,
  );
  return { ...plan, steps };
}
