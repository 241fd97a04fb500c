import type { Command, Finished } from '../system/command.ts';
import { uploadTimeoutMs } from '../system/limits.ts';
import { Problem } from '../system/problem.ts';
import { listSome } from '../system/words.ts';
import { type RefUpdate, updateArguments } from './extra-ref.ts';
import type { Git } from './git.ts';
import { type PushReport, readPushReport } from './push-report.ts';
import { networkOptions, type Remote } from './remote.ts';

export interface ReleasePush {
  git: Git;
  remote: Remote;
  /** The branch on the remote, and the commit to move it to. Missing where it needs no push. */
  branch: { name: string; commit: string } | undefined;
  tags: readonly string[];
  /** The commit that the tags are on. */
  commit: string;
  /** Shows and runs the push, which may need the terminal for credentials or hooks. */
  run(command: Command): Promise<Finished>;
}

/**
 * Pushes a release's branch and tags atomically or, where the server cannot do that, the branch first. Gives the report
 * of the push that failed, if one did.
 */
export async function pushRelease(push: ReleasePush): Promise<PushReport | undefined> {
  const { remote, branch, tags, commit } = push;
  const branchSpecs = branch ? [`${branch.commit.slice(0, 12)}:refs/heads/${branch.name}`] : [];
  const tagSpecs = tags.map((tag) => `refs/tags/${tag}`);
  if (!branch && tags.length === 0) return undefined;
  let report = await pushWithExtraRef(push, [...branchSpecs, ...tagSpecs]);
  if (report.lacksAtomic) {
    report = await runPush(push, branchSpecs, { atomic: false });
    if (report.exitCode === 0) report = await runPush(push, tagSpecs, { atomic: false });
  }
  if (report.exitCode !== 0) return report;
  for (const ref of tagSpecs) remote.pushedTags.set(ref, commit);
  return undefined;
}

async function pushWithExtraRef(push: ReleasePush, refspecs: readonly string[]): Promise<PushReport> {
  const { extraRef } = push.remote;
  const update = await extraRef?.prepare();
  const report = await runPush(push, refspecs, { atomic: true, update });
  if (!extraRef || !update || report.transient) return report;
  if (report.exitCode === 0) {
    extraRef.accepted(update);
    return report;
  }
  await extraRef.pushAlone();
  // A host or a hook that does not know the extra ref may have rejected the whole push for it.
  const mayBeCause = report.rejected.size === 0 || report.rejected.has(update.ref);
  return mayBeCause && !report.lacksAtomic ? runPush(push, refspecs, { atomic: true }) : report;
}

async function runPush(
  { git, remote, run }: ReleasePush,
  refspecs: readonly string[],
  { atomic, update }: { atomic: boolean; update?: RefUpdate | undefined },
): Promise<PushReport> {
  if (refspecs.length === 0) return readPushReport({ exitCode: 0, stdout: '', stderr: '' });
  const extra = update && updateArguments(update);
  const args = [
    'push',
    ...(atomic ? ['--atomic'] : []),
    '--no-follow-tags',
    remote.name,
    ...refspecs,
    ...(extra ? [extra.refspec, extra.lease] : []),
    '--porcelain',
  ];
  const report = readPushReport(await run(git.command(args, networkOptions(uploadTimeoutMs()))));
  const unconfirmed = refspecs.map((refspec) => refspec.replace(/^.*:/, '')).filter((ref) => !report.accepted.has(ref));
  if (report.exitCode !== 0 || unconfirmed.length === 0) return report;
  throw new Problem(`git push exited with 0, but did not report that ${remote.name} took ${listSome(unconfirmed)}`, {
    advice: "Look at the remote's hooks, and at any wrapper around git.",
  });
}
