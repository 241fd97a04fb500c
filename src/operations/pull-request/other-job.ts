import { isPublicMark } from '../../config/phases.ts';
import type { Progress } from '../../engine/progress.ts';
import { subjectOf } from '../../release/journal/subject.ts';
import type { PlannedStep } from '../../release/plan/planned-step.ts';
import { ReleaseRun } from '../../release/run/release-run.ts';
import type { Session } from '../../release/run/session.ts';
import { Problem } from '../../system/problem.ts';
import { tagsOf } from '../../versioning/target.ts';

// Two jobs release the same commit, so the push of the second would not fail, as it does in any other release.

export const OTHER_JOB = 'another job has already tagged this release';

/** The run, made to stop where another job has pushed the tags before it gets to its own first public step. */
export function yieldingToOtherJob({ session, plan, selection, stored }: ReleaseRun): ReleaseRun {
  const first = selection.pending.find(({ mark, question }) => isPublicMark(mark) && !question);
  let hasPushed = false;
  const refuseIfTagged = async (): Promise<void> => {
    const tagger = await whoTagged(session, stored.progress);
    if (tagger === 'other' || (tagger === 'this-clone' && !hasPushed)) throw new Problem(OTHER_JOB);
  };
  const guard = (step: PlannedStep): PlannedStep => {
    const { run, isDone } = step;
    const isPush = isPublicMark(step.mark) && step.entry.plugin.gitSettings !== undefined;
    if (step !== first && !isPush) return step;
    return {
      ...step,
      async run(context) {
        if (!isPush) await refuseIfTagged();
        hasPushed ||= isPush;
        return run(context);
      },
      isDone:
        isDone &&
        (async (context) => {
          const verdict = await isDone(context);
          if (isPush && verdict.state === 'done') await refuseIfTagged();
          return verdict;
        }),
    };
  };
  const steps = plan.steps.map(guard);
  const pending = steps.filter(({ mark }) => selection.pending.some((step) => step.mark === mark));
  return new ReleaseRun(session, { ...plan, steps }, { ...selection, pending }, stored);
}

/** Whether this clone's unfinished publish has nothing to finish: it made nothing public, or another job's did. */
export async function isNeedless(session: Session, progress: Progress): Promise<boolean> {
  const { location } = session.journals;
  const states = progress.steps.filter(({ mark }) => isPublicMark(mark)).map(({ mark }) => progress.of(mark));
  if (location === 'remote') return false;
  if (location === 'conflicting' || location === 'ended-elsewhere') return true;
  if (states.some(({ summary }) => summary === OTHER_JOB)) return true;
  if (location === 'both') return false;
  if (states.every(({ attempted }) => !attempted)) return true;
  return states.every(({ state }) => state !== 'done') && (await whoTagged(session, progress)) === 'other';
}

/** Compares the tag objects, which have each job's own time in them. */
async function whoTagged(
  { project: { repository, remote } }: Session,
  progress: Progress,
): Promise<'nobody' | 'this-clone' | 'other'> {
  const [tag] = tagsOf(subjectOf(progress).release.targets);
  const ref = `refs/tags/${tag}`;
  const there = (await remote?.refs([ref]))?.get(ref);
  if (!there || !repository) return 'nobody';
  const here = await repository.git.run(['rev-parse', '--quiet', '--verify', ref]);
  return here.stdout.trim() === there ? 'this-clone' : 'other';
}
