import { gitLine } from '../../git/command-line.ts';
import { pushRelease } from '../../git/push.ts';
import type { PushReport } from '../../git/push-report.ts';
import { findPushedParts, type PushedParts } from '../../git/pushed-release.ts';
import { shortCommit } from '../../git/refs.ts';
import type { Remote } from '../../git/remote.ts';
import { Problem } from '../../system/problem.ts';
import { listSome } from '../../system/words.ts';
import { releaseCommit } from '../kit/facts.ts';
import type { ActionStep, WorkContext } from '../kit/plugin.ts';
import type { GitContext } from './context.ts';
import { ensureTags, tagConflict } from './tags.ts';

const NO_REMOTE = 'there is no remote, so nothing was pushed';
const PROTECTED_BRANCH = /protected branch|through a (pull|merge) request/i;
const ALLOW_OR_USE_REQUEST =
  'The branch is protected. To release by a pull request, run `foundry abort` and then the release with --pr. To go on instead, allow this push.';

export function pushStep(gitContext: () => GitContext): ActionStep {
  // What `isDone` saw last. In a new release it was not asked, and nothing is there.
  let seen: PushedParts | undefined;
  return {
    phase: 'publish',
    title: 'push the branch and the tag',
    confirmedAtEnd: true,
    readsFiles: false,
    async destination() {
      const { remote, remoteBranch, tags } = gitContext();
      return remote
        ? `${listSome([remoteBranch ?? [], tags].flat())} to ${remote.name} (${remote.url})`
        : 'nowhere: there is no remote';
    },
    async run(context) {
      const { remote } = gitContext();
      if (!remote) return NO_REMOTE;
      await push(gitContext(), remote, context, seen);
      return pushedTo(gitContext(), remote);
    },
    async isDone(context) {
      const { remote, remoteBranch } = gitContext();
      if (!remote) return { state: 'done', summary: NO_REMOTE };
      const commit = await commitOf(gitContext(), context);
      seen = await askRemote(gitContext(), remote, commit);
      if (seen.foreignTag) return { state: 'conflict', ...tagConflict(seen.foreignTag, commit) };
      const isComplete = (seen.hasCommit || !remoteBranch) && seen.missingTags.length === 0;
      return isComplete ? { state: 'done', summary: pushedTo(gitContext(), remote) } : { state: 'not-done' };
    },
  };
}

function askRemote(
  { repository, remoteBranch, tags }: GitContext,
  remote: Remote,
  commit: string,
): Promise<PushedParts> {
  return findPushedParts(repository, remote, { branch: remoteBranch, tags, commit });
}

function pushedTo({ remoteBranch }: GitContext, { name }: Remote): string {
  return `pushed to ${name}${remoteBranch ? `/${remoteBranch}` : ''}`;
}

async function commitOf({ repository }: GitContext, context: WorkContext): Promise<string> {
  const commit = releaseCommit(context) ?? (await repository.git.commitOf('HEAD'));
  if (commit === undefined) throw new Problem('there is no commit to push', { advice: 'Make a first commit.' });
  return commit;
}

async function push(gitContext: GitContext, remote: Remote, context: WorkContext, seen?: PushedParts): Promise<void> {
  const { repository, remoteBranch } = gitContext;
  const commit = await commitOf(gitContext, context);
  const tags = seen?.missingTags ?? gitContext.tags;
  await ensureTags({ ...gitContext, tags }, context, commit);
  const merged = seen?.tip && !seen.hasCommit ? await mergedHead(gitContext, commit, seen.tip) : undefined;
  const failure = await pushRelease({
    git: repository.git,
    remote,
    branch: remoteBranch && !seen?.hasCommit ? { name: remoteBranch, commit: merged ?? commit } : undefined,
    tags,
    commit,
    run: (command) => context.run(command, { quiet: true }),
  });
  if (failure) throw await explainFailure(gitContext, remote, commit, failure);
}

/** After someone else's push and a merge, HEAD holds both the release commit and what the remote has. */
async function mergedHead(
  { repository: { git, head } }: GitContext,
  commit: string,
  tip: string,
): Promise<string | undefined> {
  if (!head || (await git.isAncestor(tip, commit))) return undefined;
  return (await git.isAncestor(tip, head)) && (await git.isAncestor(commit, head)) ? head : undefined;
}

async function explainFailure(
  gitContext: GitContext,
  remote: Remote,
  commit: string,
  { exitCode, cause, transient }: PushReport,
): Promise<Problem> {
  const { repository, remoteBranch = '' } = gitContext;
  const now = await askRemote(gitContext, remote, commit).catch(() => undefined);
  const tip = now?.hasCommit ? undefined : now?.tip;
  if (tip && !(await repository.git.isAncestor(tip, commit)) && !(await mergedHead(gitContext, commit, tip))) {
    return new Problem(`someone else pushed first: ${remote.name}/${remoteBranch} is now at ${shortCommit(tip)}`, {
      advice: await lostRaceAdvice(gitContext, remote, commit),
    });
  }
  const pushed = [...(now?.hasCommit ? [remoteBranch] : []), ...(now?.tags ?? [])];
  const state = pushed.length > 0 ? `${remote.name} already has ${listSome(pushed)}.` : 'Nothing was pushed.';
  return new Problem(`git push exited with ${exitCode}${cause ? `: ${cause}` : ''}`, {
    advice: `${now ? `${state} ` : ''}${PROTECTED_BRANCH.test(cause ?? '') ? ALLOW_OR_USE_REQUEST : 'Fix the cause.'}`,
    transient,
  });
}

async function lostRaceAdvice(
  { repository, remoteBranch = '' }: GitContext,
  remote: Remote,
  commit: string,
): Promise<string> {
  const pull = (how: string): string => gitLine('pull', how, remote.name, remoteBranch);
  if (await repository.git.isAncestor(commit, 'HEAD')) {
    return [
      `Run \`${pull('--rebase')}\` and \`foundry resume\`: the release is prepared again, with their commits.`,
      `If an earlier step has already published something, the release commit has to stay: use \`${pull('--no-rebase')}\`.`,
    ].join('\n');
  }
  // An amend, a reset or a rebase took it off the branch after something was public.
  return [
    'The release commit has to stay, and HEAD no longer has it. Merge both, and run `foundry resume`:',
    `  ${pull('--no-rebase')}`,
    `  ${gitLine('merge', '--no-edit', shortCommit(commit))}`,
  ].join('\n');
}
