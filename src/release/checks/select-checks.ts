import { isPublicMark } from '../../config/phases.ts';
import { releaseCommit } from '../../plugins/kit/facts.ts';
import type { Check, EarlierStep } from '../../plugins/kit/plugin.ts';
import { pathFrom } from '../../system/paths.ts';
import { listSome } from '../../system/words.ts';
import { VERIFIED_COMMIT } from '../journal/recovery-facts.ts';
import type { Plan } from '../plan/plan.ts';
import { isBuildStep, type PlannedStep } from '../plan/planned-step.ts';
import type { ReleaseRun } from '../run/release-run.ts';
import { requireReleasedFiles } from '../run/tree-guard.ts';
import { requireVersionAt, requireVersionInFiles, versionSteps } from '../run/version-guard.ts';
import type { Draft } from './draft.ts';

/**
 * `before-picking`: the version is not known yet. `prepare-again`: a start that follows a change to the source.
 * `recovery`: before anything is taken back for that.
 */
export type CheckOccasion = 'before-picking' | 'start' | 'prepare-again' | 'resume' | 'recovery';

/** The checks that bear on a run. */
export function selectChecks(run: ReleaseRun, occasion: CheckOccasion, draft: Draft): Check[] {
  const { plan, progress } = run;
  const { pending, range } = run.selection;
  const startsLate =
    releaseCommit(progress) !== undefined ||
    plan.steps.slice(0, range.from ?? 0).some(({ phase }) => phase === 'commit') ||
    ['pack', 'register', 'publish'].includes(plan.steps[range.from ?? -1]?.phase ?? '');
  const isStart = occasion === 'start' || occasion === 'prepare-again';
  const firstPublic = pending.find(({ mark }) => isPublicMark(mark));
  const isDue = ({ scope = 'start', entry }: Plan['checks'][number]): boolean =>
    ({
      'every-run': true,
      login: isStart || (occasion === 'resume' && firstPublic?.entry !== entry),
      start: isStart,
      'first-start': occasion === 'start',
      unreleased: isStart && !startsLate,
    })[scope];
  const hasWork = ({ entry, phase }: Plan['checks'][number]): boolean => {
    const hasSteps = (steps: readonly PlannedStep[]): boolean =>
      steps.some((step) => step.entry === entry && (phase === undefined || step.phase === phase));
    // An entry with no steps at all is there for its check alone.
    return hasSteps(pending) || (phase === undefined && !hasSteps(plan.everyStep));
  };
  if (occasion === 'before-picking') {
    const needsNoVersion = (check: Check): boolean =>
      !check.runsUserCode && (check.scope !== 'unreleased' || (check.anyVersion === true && !startsLate));
    return plan.checks
      .filter((check) => needsNoVersion(check) && hasWork(check))
      .map((check) => withEarlierSteps(check, pending));
  }
  return [
    ...plan.checks.filter((check) => isDue(check) && hasWork(check)).map((check) => withEarlierSteps(check, pending)),
    ...(isStart ? pending.flatMap((step) => editCheck(step, draft)) : []),
    ...(occasion === 'recovery' ? [] : skippedVersionCheck(run)),
    ...(occasion === 'start' ? earlierCommitCheck(run) : []),
  ];
}

function withEarlierSteps(check: Plan['checks'][number], pending: readonly PlannedStep[]): Check {
  const own = pending.findIndex(({ entry, phase }) => entry === check.entry && phase === (check.phase ?? phase));
  const earlier = pending
    .slice(0, Math.max(0, own))
    .flatMap(({ phase, entry, runsUserCode, question, edits }): EarlierStep | [] =>
      phase === 'pack'
        ? []
        : { type: entry.type, phase, kind: runsUserCode || question ? 'user' : edits ? 'edit' : 'built-in' },
    );
  return { ...check, run: (context) => check.run(context, earlier) };
}

function editCheck(step: PlannedStep, draft: Draft): Check[] {
  if (!step.edits) return [];
  const run = async (): Promise<string> => {
    const paths = (await draft.changes(step)).map(({ path }) => pathFrom(draft.directory, path));
    return listSome(paths) || 'nothing to change';
  };
  return [{ title: `${step.mark} can make its edits`, run }];
}

/** The steps guard against this too, but only after the run has begun. */
function skippedVersionCheck(run: ReleaseRun): Check[] {
  const { session, selection, progress } = run;
  const { pending } = selection;
  const leftOut = versionSteps(run).filter((step) => !pending.includes(step));
  const commits = pending.some(({ phase }) => phase === 'commit') && !releaseCommit(progress);
  const isSettled = leftOut.length === 0 || progress.recall(VERIFIED_COMMIT) || pending.some(isBuildStep);
  if (isSettled || pending.every(({ phase }) => phase === 'update-files')) return [];
  const commit =
    session.config.git?.commit && !commits ? (releaseCommit(progress) ?? session.project.repository?.head) : undefined;
  return [
    {
      title: 'the files hold the version',
      run: async () =>
        void (await (commit ? requireVersionAt(run, commit, leftOut) : requireVersionInFiles(run, leftOut))),
    },
  ];
}

function earlierCommitCheck({ session, progress }: ReleaseRun): Check[] {
  if (!releaseCommit(progress)) return [];
  const run = async (): Promise<undefined> => void (await requireReleasedFiles(session, progress, { canForce: false }));
  return [{ title: 'the tracked files are those of the release commit', run }];
}
