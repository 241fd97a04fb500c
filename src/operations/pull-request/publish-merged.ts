import { withoutFirstUploads } from '../../detect/uploads.ts';
import { uploadChecks } from '../../detect/warnings.ts';
import { shortCommit } from '../../git/refs.ts';
import type { Request } from '../../release/journal/subject.ts';
import type { ReleaseOptions } from '../../release/project/options.ts';
import type { Outcome } from '../../release/project/results.ts';
import type { Session } from '../../release/run/session.ts';
import { Problem } from '../../system/problem.ts';
import { checkRelease, runRelease } from '../pipeline.ts';
import { resumeRelease } from '../resume.ts';
import { loadProject, reopenSession } from '../session.ts';
import { atCommit } from './checkout.ts';
import { revertLine } from './commits.ts';
import type { PullRequestContext } from './context.ts';
import type { MergedRelease } from './merge-evidence.ts';
import { yieldingToOtherJob } from './other-job.ts';
import { planMerged } from './plan-merged.ts';
import { proposedVersion } from './trailers.ts';

/** Tags the merged commit and publishes it, as a release whose edits and commit are done. */
export function publishMerged(
  context: PullRequestContext,
  merged: MergedRelease,
  request: Request,
  options: ReleaseOptions,
): Promise<Outcome> {
  const version = proposedVersion(merged.proposal);
  return inSessionAt(context, { commit: merged.commit, version }, options, async (opened) => {
    const { io, config } = opened;
    const { dryRun } = options;
    if (!config.file && !options.yes && !dryRun) {
      throw new Problem(`${version} is merged, but there is no config that says where to publish it.`, {
        advice: 'Add --yes to accept the detected plan, which --dry-run shows.',
      });
    }
    const session = config.file ? opened : { ...opened, ...(await withoutFirstUploads(opened)) };
    const run = await planMerged({ ...context, session }, merged, request, options);
    const explanation = [`Its request was merged as ${shortCommit(merged.commit)}.`];
    io.emit({
      type: 'planned',
      purpose: dryRun ? 'dry-run' : 'release',
      version,
      targets: run.plan.release.targets,
      explanation,
    });
    const ended = await checkRelease(run, {
      occasion: 'start',
      dryRun,
      moreChecks: config.file ? [] : uploadChecks(session),
    });
    if (ended?.state === 'refused')
      return { ...ended, advice: revertAdvice(await revertLine(context.git, merged.commit)) };
    return ended ?? runRelease(yieldingToOtherJob(run), 'start', options);
  });
}

export function resumeMerged(
  context: PullRequestContext,
  release: { commit: string; version: string },
  options: ReleaseOptions,
): Promise<Outcome> {
  return inSessionAt(context, release, options, (session) =>
    resumeRelease(session, { ...options, message: undefined }),
  );
}

/** With that commit checked out, and the config that it has. */
function inSessionAt(
  context: PullRequestContext,
  { commit, version }: { commit: string; version: string },
  options: ReleaseOptions,
  work: (session: Session) => Promise<Outcome>,
): Promise<Outcome> {
  const { session, head, base } = context;
  if (commit === head) return work(withRemoteJournal(session));
  if (options.dryRun) {
    context.note(`${version} is merged. Its commit ${shortCommit(commit)} would be checked out, tagged and published.`);
    return Promise.resolve({ state: 'previewed', exitCode: 0, version });
  }
  return atCommit(context, commit, async () => {
    const { config } = await loadProject({ cwd: session.project.directory, config: options.config });
    return work(await reopenSession(withRemoteJournal({ ...session, config }), base));
  });
}

/** Whichever clone runs next has to find a publish that broke off. */
function withRemoteJournal(session: Session): Session {
  const { config } = session;
  return config.state === 'auto' ? { ...session, config: { ...config, state: 'remote' } } : session;
}

function revertAdvice(line: string): string {
  return `If the cause is in the merged code, revert the merge (\`${line}\`) along with the fix. The next run then makes a new request.`;
}
