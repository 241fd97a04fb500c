import { shortCommit } from '../../git/refs.ts';
import { isTransientError, networkOptions, type Remote } from '../../git/remote.ts';
import type { Finished } from '../../system/command.ts';
import { uploadTimeoutMs } from '../../system/limits.ts';
import { Problem } from '../../system/problem.ts';
import { listSome } from '../../system/words.ts';
import { releaseCommit } from '../kit/facts.ts';
import type { ActionStep, WorkContext } from '../kit/plugin.ts';
import type { GitContext } from './context.ts';
import { inspectRemote, type RemoteState } from './remote-state.ts';
import { ensureTags, tagConflict } from './tags.ts';

const NO_REMOTE = 'there is no remote, so nothing was pushed';

export function pushStep(gitContext: () => GitContext): ActionStep {
  // What `isDone` saw last. In a fresh release it was not asked, and nothing is there.
  let seen: RemoteState | undefined;
  return {
    phase: 'publish',
    title: 'push the branch and the tag',
    confirmedAtEnd: true,
    async destination() {
      const { remote, remoteBranch, tags } = gitContext();
      return remote
        ? `${listSome([remoteBranch ?? [], tags].flat())} to ${remote.name} (${remote.url})`
        : 'nowhere: there is no remote';
    },
    async run(context) {
      const { remote } = gitContext();
      if (!remote) return NO_REMOTE;
      const commit = await commitOf(gitContext(), context);
      await push(gitContext(), remote, context, commit, seen);
      if (!isComplete(await inspectRemote(gitContext(), remote, commit))) {
        throw new Problem(`git reported a push, but ${remote.name} does not show the release's refs`, {
          advice: "Look at the remote's hooks and mirrors.",
        });
      }
      return pushedTo(gitContext(), remote);
    },
    async isDone(context) {
      const { remote } = gitContext();
      if (!remote) return { state: 'done', summary: NO_REMOTE };
      const commit = await commitOf(gitContext(), context);
      seen = await inspectRemote(gitContext(), remote, commit);
      if (seen.foreign) return { state: 'conflict', ...tagConflict(seen.foreign, commit) };
      return isComplete(seen) ? { state: 'done', summary: pushedTo(gitContext(), remote) } : { state: 'not-done' };
    },
  };
}

function isComplete({ hasCommit, missing, foreign }: RemoteState): boolean {
  return hasCommit && missing.length === 0 && !foreign;
}

function pushedTo({ remoteBranch }: GitContext, { name }: Remote): string {
  return `pushed to ${name}${remoteBranch ? `/${remoteBranch}` : ''}`;
}

async function commitOf({ repository }: GitContext, context: WorkContext): Promise<string> {
  const commit = releaseCommit(context) ?? (await repository.git.commitOf('HEAD'));
  if (commit === undefined) throw new Problem('there is no commit to push', { advice: 'Make a first commit.' });
  return commit;
}

async function push(
  gitContext: GitContext,
  remote: Remote,
  context: WorkContext,
  commit: string,
  seen: RemoteState | undefined,
): Promise<void> {
  const { git } = gitContext.repository;
  const tags = seen?.missing ?? gitContext.tags;
  await ensureTags({ ...gitContext, tags }, context, commit);
  const source = seen?.tip && !seen.hasCommit ? await mergedHead(gitContext, commit, seen.tip) : undefined;
  const branch =
    seen?.hasCommit || !gitContext.remoteBranch
      ? []
      : [`${(source ?? commit).slice(0, 12)}:refs/heads/${gitContext.remoteBranch}`];
  const refspecs = [...branch, ...tags.map((tag) => `refs/tags/${tag}`)];
  if (refspecs.length === 0) return;
  const args = ['push', '--atomic', '--no-follow-tags', remote.name, ...refspecs];
  const finished = await context.run(git.command([...args, '--porcelain'], networkOptions(uploadTimeoutMs())), {
    quiet: true,
  });
  if (finished.exitCode !== 0) throw await explainRejection(gitContext, remote, commit, finished);
}

/** After a lost race and a merge, HEAD holds both the release commit and what the remote has. */
async function mergedHead(
  { repository: { git, head } }: GitContext,
  commit: string,
  tip: string,
): Promise<string | undefined> {
  if (!head || (await git.isAncestor(tip, commit))) return undefined;
  return (await git.isAncestor(tip, head)) && (await git.isAncestor(commit, head)) ? head : undefined;
}

async function explainRejection(
  gitContext: GitContext,
  remote: Remote,
  commit: string,
  { exitCode, stdout, stderr }: Finished,
): Promise<Problem> {
  const { repository, release, remoteBranch } = gitContext;
  const now = await inspectRemote(gitContext, remote, commit).catch(() => undefined);
  if (
    now?.tip &&
    !now.hasCommit &&
    !(await repository.git.isAncestor(now.tip, commit)) &&
    !(await mergedHead(gitContext, commit, now.tip))
  ) {
    const was = release.head ? `was at or before ${shortCommit(release.head)}, ` : '';
    return new Problem(
      `someone else pushed first: ${remote.name}/${remoteBranch} ${was}is at ${shortCommit(now.tip)}`,
      {
        advice: [
          'Nothing was pushed. Take one of these ways on:',
          '  foundry abort, git pull, and release again     (where nothing else is public yet)',
          '  git pull --rebase && foundry resume --force    (the release then includes their commits)',
          '  git pull --no-rebase && foundry resume --force (the tag stays on the release commit)',
        ].join('\n'),
      },
    );
  }
  // The hook's own words come first; the other ref of an atomic push only says that it fell too.
  const lines = stderr
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
  const rejection = stdout
    .split('\n')
    .find((line) => line.startsWith('!') && !line.includes('atomic'))
    ?.split('\t')[2];
  const cause = [lines.find((line) => /^remote: \S/.test(line)) ?? (rejection ? undefined : lines[0]), rejection]
    .filter(Boolean)
    .join(' ');
  return new Problem(`git push exited with ${exitCode}${cause ? `: ${cause}` : ''}`, {
    advice: 'The push is atomic, so neither the branch nor the tag went out alone. Fix the cause.',
    transient: rejection === undefined && isTransientError(stderr),
  });
}
