import type { Finished } from '../../system/command.ts';
import { shortCommit } from '../../system/git/refs.ts';
import { isPassingFault, networkOptions, type Remote } from '../../system/git/remote.ts';
import { uploadTimeoutMs } from '../../system/limits.ts';
import { Problem } from '../../system/problem.ts';
import { listSome } from '../../system/words.ts';
import { releaseCommit } from '../facts.ts';
import type { ActionStep, WorkContext } from '../plugin.ts';
import { inspectRemote, type RemoteState } from './remote-state.ts';
import type { Scene } from './scene.ts';
import { ensureTags, tagConflict } from './tags.ts';

const NO_REMOTE = 'there is no remote, so nothing was pushed';

export function pushStep(scene: () => Scene): ActionStep {
  // What `isDone` saw last. In a fresh release it was not asked, and nothing is there.
  let seen: RemoteState | undefined;
  return {
    phase: 'publish',
    title: 'push the branch and the tag',
    confirmedAtEnd: true,
    async destination() {
      const { remote, remoteBranch, tags } = scene();
      return remote
        ? `${listSome([remoteBranch ?? [], tags].flat())} to ${remote.name} (${remote.url})`
        : 'nowhere: there is no remote';
    },
    async run(context) {
      const { remote } = scene();
      if (!remote) return NO_REMOTE;
      const commit = await commitOf(scene(), context);
      await push(scene(), remote, context, commit, seen);
      if (!isComplete(await inspectRemote(scene(), remote, commit))) {
        throw new Problem(`git reported a push, but ${remote.name} does not show the release's refs`, {
          advice: "Look at the remote's hooks and mirrors.",
        });
      }
      return pushedTo(scene(), remote);
    },
    async isDone(context) {
      const { remote } = scene();
      if (!remote) return { state: 'done', summary: NO_REMOTE };
      const commit = await commitOf(scene(), context);
      seen = await inspectRemote(scene(), remote, commit);
      if (seen.foreign) return { state: 'conflict', ...tagConflict(seen.foreign, commit) };
      return isComplete(seen) ? { state: 'done', summary: pushedTo(scene(), remote) } : { state: 'not-done' };
    },
  };
}

function isComplete({ hasCommit, missing, foreign }: RemoteState): boolean {
  return hasCommit && missing.length === 0 && !foreign;
}

function pushedTo({ remoteBranch }: Scene, { name }: Remote): string {
  return `pushed to ${name}${remoteBranch ? `/${remoteBranch}` : ''}`;
}

async function commitOf({ repository }: Scene, context: WorkContext): Promise<string> {
  const commit = releaseCommit(context) ?? (await repository.git.commitOf('HEAD'));
  if (commit === undefined) throw new Problem('there is no commit to push', { advice: 'Make a first commit.' });
  return commit;
}

async function push(
  scene: Scene,
  remote: Remote,
  context: WorkContext,
  commit: string,
  seen: RemoteState | undefined,
): Promise<void> {
  const { git } = scene.repository;
  const tags = seen?.missing ?? scene.tags;
  await ensureTags({ ...scene, tags }, context, commit);
  const source = seen?.tip && !seen.hasCommit ? await mergedHead(scene, commit, seen.tip) : undefined;
  const branch =
    seen?.hasCommit || !scene.remoteBranch
      ? []
      : [`${(source ?? commit).slice(0, 12)}:refs/heads/${scene.remoteBranch}`];
  const refspecs = [...branch, ...tags.map((tag) => `refs/tags/${tag}`)];
  if (refspecs.length === 0) return;
  const args = ['push', '--atomic', '--no-follow-tags', remote.name, ...refspecs];
  const finished = await context.run(git.command([...args, '--porcelain'], networkOptions(uploadTimeoutMs())), {
    quiet: true,
  });
  if (finished.exitCode !== 0) throw await explainRejection(scene, remote, commit, finished);
}

/** After a lost race and a merge, HEAD holds both the release commit and what the remote has. */
async function mergedHead(
  { repository: { git, head } }: Scene,
  commit: string,
  tip: string,
): Promise<string | undefined> {
  if (!head || (await git.isAncestor(tip, commit))) return undefined;
  return (await git.isAncestor(tip, head)) && (await git.isAncestor(commit, head)) ? head : undefined;
}

async function explainRejection(
  scene: Scene,
  remote: Remote,
  commit: string,
  { exitCode, stdout, stderr }: Finished,
): Promise<Problem> {
  const { repository, release, remoteBranch } = scene;
  const now = await inspectRemote(scene, remote, commit).catch(() => undefined);
  if (
    now?.tip &&
    !now.hasCommit &&
    !(await repository.git.isAncestor(now.tip, commit)) &&
    !(await mergedHead(scene, commit, now.tip))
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
    advice: 'The push is atomic, so neither the branch nor the tag went out alone. Mend the cause.',
    passing: rejection === undefined && isPassingFault(stderr),
  });
}
