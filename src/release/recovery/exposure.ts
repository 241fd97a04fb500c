import { isPublicMark } from '../../config/phases.ts';
import { remoteBranchOf } from '../../git/branch.ts';
import { findPushedParts } from '../../git/pushed-release.ts';
import { mayHaveRunElsewhere, releaseCommit } from '../../plugins/kit/facts.ts';
import { withRetries } from '../../system/retry.ts';
import { tagsOf } from '../../versioning/target.ts';
import type { PlannedStep } from '../plan/planned-step.ts';
import type { ReleaseRun } from '../run/release-run.ts';
import type { Exposure } from './policy.ts';

export interface PublicSteps {
  exposure: Exposure;
  /** The steps that are, or may be, public. */
  marks: string[];
}

/** Asks the remote and the services how much of the release can no longer be taken back. */
export async function findPublicSteps(run: ReleaseRun): Promise<PublicSteps> {
  const steps = run.plan.steps.filter(({ question }) => !question);
  const exposures = await Promise.all(steps.map((step) => withRetries(() => exposureOf(run, step))));
  const exposure = (['something', 'maybe'] as const).find((level) => exposures.includes(level)) ?? 'nothing';
  return {
    exposure,
    marks: steps
      .filter((_step, index) => exposures[index] === exposure && exposure !== 'nothing')
      .map(({ mark }) => mark),
  };
}

/** What the remote has of the release commit and its tags, whoever pushed them. */
export async function findPushedRelease({
  session,
  plan,
  progress,
}: ReleaseRun): Promise<{ isPublic: boolean; tags: string[] }> {
  const { repository, remote } = session.project;
  const commit = releaseCommit(progress);
  if (!repository || !remote || !commit || !session.config.git?.push) return { isPublic: false, tags: [] };
  const branch = remoteBranchOf(repository, remote, plan.release.branch);
  const release = { branch, tags: tagsOf(plan.release.targets), commit };
  const pushed = await findPushedParts(repository, remote, release, await remote.refsAtStart());
  // With no commit of its own, the release tags one that may well have been pushed before.
  return { isPublic: session.config.git.commit ? pushed.isPublic : pushed.tags.length > 0, tags: pushed.tags };
}

async function exposureOf(run: ReleaseRun, step: PlannedStep): Promise<Exposure> {
  const { state, attempted } = run.progress.of(step.mark);
  if (!isPublicMark(step.mark)) {
    // A commit and a tag that the user's own line made are not for us to make again.
    const isOwnCommit = step.phase === 'commit' && step.runsUserCode && !run.session.config.git?.commit;
    return isOwnCommit && state === 'done' ? 'something' : 'nothing';
  }
  if (step.entry.plugin.gitSettings) return (await findPushedRelease(run)).isPublic ? 'something' : 'nothing';
  if (!attempted && state !== 'done') return 'nothing';
  const context = run.contextOf(step.mark);
  if (step.hasPublished) return (await step.hasPublished(context)) ? 'something' : 'nothing';
  if (run.progress.wasEverDone(step.mark)) return 'something';
  // Its failed attempt was found, or said, to have got nothing out.
  if (state === 'pending' && !mayHaveRunElsewhere(context)) return 'nothing';
  if (step.runsUserCode) return 'maybe';
  return (await step.isDone?.(context))?.state === 'done' ? 'something' : 'maybe';
}

/** Says so where the remote has one of the release's tags on another commit. */
export async function findForeignTag({ session, plan, progress }: ReleaseRun): Promise<string | undefined> {
  const { remote } = session.project;
  const refs = session.config.git?.push ? await remote?.refsAtStart() : undefined;
  const isForeign = (tag: string): boolean =>
    ![undefined, releaseCommit(progress)].includes(refs?.get(`refs/tags/${tag}`));
  const tag = tagsOf(plan.release.targets).find(isForeign);
  return tag && `someone else has pushed the tag ${tag} to ${remote?.name}.`;
}
