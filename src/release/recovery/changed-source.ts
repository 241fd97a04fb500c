import { gitLine } from '../../git/command-line.ts';
import { Problem } from '../../system/problem.ts';
import { listSome } from '../../system/words.ts';
import { whyVersionsNoLongerFit } from '../plan/versions/choose-release.ts';
import type { ReleaseRun } from '../run/release-run.ts';
import { branchDrift, driftProblem, isOnReleaseBranch, remoteDrift, sourceDrift, tagDrift } from './drift.ts';
import { findForeignTag, findPublicSteps, type PublicSteps } from './exposure.ts';
import type { InterruptedStep } from './interrupted-step.ts';
import { decideOnChangedSource, type FilesNeeded } from './policy.ts';
import { filesNeededBy } from './rebuild.ts';
import { describeSourceChanges, type SourceChanges } from './source-changes.ts';

/** Says whether a release whose source has changed is prepared again or goes on as it was packed, or refuses. */
export async function judgeChangedSource(
  run: ReleaseRun,
  changes: SourceChanges,
  { force, doubt }: { force: boolean; doubt: InterruptedStep['doubt'] },
): Promise<{ prepareAgain: boolean; explanation: string }> {
  const { version } = run.plan.release;
  const publicSteps = await findPublicSteps(run);
  const filesNeeded = filesNeededBy(run);
  const decision = decideOnChangedSource({
    ...publicSteps,
    filesNeeded,
    force,
    onReleaseBranch: isOnReleaseBranch(run),
  });
  const what = describeSourceChanges(changes);
  if (decision === 'refuse') {
    const source = await sourceDrift(run, changes);
    const branch =
      run.session.project.repository?.branch || publicSteps.exposure !== 'something' ? branchDrift(run) : [];
    // Back on its branch, the source may well be as it was.
    const needed = branch.length > 0 ? source.filter((drift) => drift.what !== 'HEAD') : source;
    const drifts = [...needed, ...branch, ...(await tagDrift(run)), ...remoteDrift(run)];
    throw driftProblem(run, drifts, otherWays(version, publicSteps, filesNeeded));
  }
  if (decision === 'continue') {
    const seen =
      filesNeeded === 'none' ? 'It goes on as it was packed' : 'Your own steps see the files as they are now';
    return {
      prepareAgain: false,
      explanation: `${what}, but part of ${version} is public, so its commit and packages stay and differ from your files. ${seen}. A fix needs a new version.`,
    };
  }
  await refuseTakenVersion(run);
  if (doubt && !force) refuseDoubtfulFiles(doubt);
  return { prepareAgain: true, explanation: `${what}. Nothing is public yet, so the release is prepared again.` };
}

function otherWays(version: string, { exposure, marks }: PublicSteps, filesNeeded: FilesNeeded): string[] {
  const abort = 'Or give up with `foundry abort`.';
  if (exposure === 'nothing') return [abort];
  if (exposure === 'maybe') {
    return [
      `${listSome(marks)} did not finish, and may have made something public. If it did not, \`foundry resume --force\` prepares the release again with your changes.`,
      abort,
    ];
  }
  return [
    `Part of ${version} is public (${listSome(marks)}), so its code is fixed: a fix needs a new version, after \`foundry abort\`.`,
    ...(filesNeeded === 'user-code'
      ? ['Or let the steps that are left see the files as they are now, with `foundry resume --force`.']
      : []),
  ];
}

async function refuseTakenVersion(run: ReleaseRun): Promise<void> {
  const { session, plan } = run;
  const why = (await findForeignTag(run)) ?? (await whyVersionsNoLongerFit(session, plan.release));
  if (!why) return;
  throw new Problem(`The unfinished release of ${plan.release.version} no longer fits: ${why}`, {
    advice: 'Give it up with `foundry abort`, and release again.',
  });
}

function refuseDoubtfulFiles({ mark, paths }: NonNullable<InterruptedStep['doubt']>): never {
  throw new Problem(`${mark} was cut off, and either its scripts or you have changed ${listSome(paths)} since.`, {
    advice: `If its scripts did, run \`${gitLine('stash', 'push', '--', ...paths)}\`. If the edits are yours, commit them. Then run \`foundry resume\`.`,
  });
}
