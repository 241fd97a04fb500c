import { releaseCommit } from '../../plugins/kit/facts.ts';
import { type Request, subjectOf } from '../../release/journal/subject.ts';
import { chooseRelease } from '../../release/plan/versions/choose-release.ts';
import type { ReleaseOptions } from '../../release/project/options.ts';
import type { Outcome } from '../../release/project/results.ts';
import type { Session } from '../../release/run/session.ts';
import { Problem } from '../../system/problem.ts';
import { unlessAborted } from '../../system/signals.ts';
import { reopenSession } from '../session.ts';
import { cleanUp, discardIfNeedless } from './clean-up.ts';
import { closeRequest } from './close-request.ts';
import { openContext, type PullRequestContext } from './context.ts';
import { purposeOf } from './discard.ts';
import { findMergedByTitle, findMergedRelease } from './find-merged.ts';
import { OTHER_JOB } from './other-job.ts';
import { afterPublishing, withFailureAfterChanges, withOwnAdvice } from './outcome.ts';
import { propose } from './propose.ts';
import { publishMerged, resumeMerged } from './publish-merged.ts';
import { BranchMoved } from './push-branch.ts';

const MOST_TRIES = 3;

/** `release --pr`: publishes the release whose request has been merged, and keeps the request for the next one up to date. */
export async function releaseByPullRequest(opened: Session, typed: Request, options: ReleaseOptions): Promise<Outcome> {
  if (options.from !== undefined) {
    throw new Problem('--from does not go with --pr, which finds out by itself what is left to do.', {
      advice: 'Leave it out.',
    });
  }
  const request = { ...typed, version: typed.version ?? 'auto' };
  const outcome = await withFailureAfterChanges(opened, async (session) => {
    const cleaned = await cleanUp(session, options);
    const unfinished = findUnfinishedPublish(cleaned);
    const context = await openContext(cleaned);
    const published = await publishIfMerged(context, unfinished, request, options);
    if (!published) return updateRequest(context, request, options);
    const isOvertaken = published.state === 'failed' && (await discardIfNeedless(await reopenSession(session)));
    if (isOvertaken && published.message.includes(OTHER_JOB))
      return nothingToDo('Another job is publishing the merged release.');
    // Only `auto` can tell whether there is another release to propose.
    if (published.state !== 'done' || request.version !== 'auto') return published;
    return afterPublishing(published, session.io, async () =>
      updateRequest(await reopenContext(session), request, options),
    );
  });
  return withOwnAdvice(outcome, request);
}

interface UnfinishedPublish {
  version: string;
  commit: string;
}

/** Refuses an unfinished release of any other kind. */
function findUnfinishedPublish(session: Session): UnfinishedPublish | undefined {
  const { unfinished, location } = session.journals;
  if (!unfinished || location === 'ended-elsewhere') return undefined;
  const { version } = subjectOf(unfinished.progress).release;
  const commit = releaseCommit(unfinished.progress);
  if (purposeOf(session) === 'publish' && commit) return { version, commit };
  throw new Problem(`The release of ${version} is unfinished, and did not come from a merged request.`, {
    advice: 'Finish it with `foundry resume` first, or give it up with `foundry abort`.',
  });
}

async function publishIfMerged(
  context: PullRequestContext,
  unfinished: UnfinishedPublish | undefined,
  request: Request,
  options: ReleaseOptions,
): Promise<Outcome | undefined> {
  const { git, head } = context;
  if (!unfinished) {
    const merged = (await findMergedRelease(context)) ?? (await findMergedByTitle(context, request));
    return merged && publishMerged(context, merged, request, options);
  }
  const { version, commit } = unfinished;
  // It was merged after this job's commit, so it is a newer job's.
  if (context.isBehind && !(await git.isAncestor(commit, head))) return undefined;
  return resumeMerged(context, { commit, version }, options);
}

async function updateRequest(
  context: PullRequestContext,
  request: Request,
  options: ReleaseOptions,
  tries = 1,
): Promise<Outcome> {
  const { session, remote, base } = context;
  const { io } = session;
  const { dryRun = false } = options;
  if (context.isBehind) {
    return nothingToDo(
      `${remote.name}/${base} has moved on, so the request is left to the run for its newest commit. To do that here, pull first.`,
    );
  }
  const { release, explanation } = await unlessAborted(
    io.signal,
    chooseRelease(session, request, io, { fetch: !dryRun }),
  );
  try {
    if (!release)
      return {
        state: 'nothing-to-release',
        exitCode: 0,
        explanation,
        pullRequest: await closeRequest(context, { dryRun }),
      };
    const { version, targets } = release;
    io.emit({ type: 'planned', purpose: dryRun ? 'dry-run' : 'pull-request', version, targets, explanation });
    if (!session.config.file && !options.yes)
      context.warn('There is no config, so publishing the merged request will need --yes.');
    return await propose(context, request, release, options);
  } catch (error) {
    if (!(error instanceof BranchMoved) || tries === MOST_TRIES) throw error;
    return updateRequest(await reopenContext(session), request, options, tries + 1);
  }
}

async function reopenContext(session: Session): Promise<PullRequestContext> {
  return openContext(await reopenSession(session));
}

function nothingToDo(why: string): Outcome {
  return { state: 'nothing-to-release', exitCode: 0, explanation: [`There is nothing to release in this run. ${why}`] };
}
