import { Git } from '../../git/git.ts';
import type { Refs, Remote } from '../../git/remote.ts';
import type { Repository } from '../../git/repository.ts';
import type { PullRequests, RemoteForge } from '../../plugins/kit/pull-request.ts';
import { Commands } from '../../release/run/commands.ts';
import type { Session } from '../../release/run/session.ts';
import type { Command, Finished } from '../../system/command.ts';
import { Problem, toProblem } from '../../system/problem.ts';
import { findForge } from './find-forge.ts';
import { readBaseBranch } from './requirements.ts';

/** The base branch, its release branch and their requests, as they stood when it was opened. */
export interface PullRequestContext {
  session: Session;
  repository: Repository;
  git: Git;
  /** Runs in the repository's root. */
  rootGit: Git;
  remote: Remote;
  refs: Refs;
  head: string;
  base: string;
  /** The release branch. */
  branch: string;
  /** The base branch on the remote has moved on from HEAD. */
  isBehind: boolean;
  forge: RemoteForge | undefined;
  /** Missing without a forge, or without a token for one that the config does not name. */
  requests: PullRequests | undefined;
  /** Why a forge's requests are out of reach. */
  noAccess: Problem | undefined;
  /** Shows and runs a command that changes something. */
  change(command: Command): Promise<Finished>;
  note(text: string): void;
  warn(text: string): void;
}

export async function openContext(session: Session): Promise<PullRequestContext> {
  const { repository, remote, base, head } = readBaseBranch(session);
  const { git } = repository;
  const { emit, signal } = session.io;
  const branch = releaseBranchName(base, repository);
  const warn = (text: string): void => emit({ type: 'warning', text });
  const [refs, found] = await Promise.all([remote.refsAtStart(), findForge(session)]);
  await fetchMissing(git, remote, refs, [base, branch]);
  const tip = refs.get(`refs/heads/${base}`);
  if (!tip || !(await git.isAncestor(head, tip))) {
    throw new Problem(
      `HEAD has commits that ${remote.name}/${base} lacks, and a release request is made from what is pushed.`,
      {
        advice: 'Push them, or check out what the remote has.',
      },
    );
  }
  const announce = (text: string): void => emit({ type: 'command', text });
  const access = await found?.forge.pullRequests({ head: branch, base }, { signal, announce, warn }).catch(toProblem);
  if (access instanceof Problem && found?.hasEntry) throw access;
  return {
    session,
    repository,
    git,
    rootGit: new Git(repository.root),
    remote,
    refs,
    head,
    base,
    branch,
    isBehind: tip !== head,
    forge: found?.forge,
    requests: access instanceof Problem ? undefined : access,
    noAccess: access instanceof Problem ? access : undefined,
    change: (command) => runChange(session, command),
    note: (text) => emit({ type: 'note', text }),
    warn,
  };
}

export function runChange({ io, lock }: Session, command: Command): Promise<Finished> {
  return new Commands(io, lock).run(command, { quiet: true });
}

/** Each project of a repository has its own. */
function releaseBranchName(base: string, { prefix }: Repository): string {
  const folder = prefix.replace(/\/$/, '').replace(/[^\p{L}\p{N}_-]+/gu, '-');
  return `foundry/release/${base}${folder && `--${folder}`}`;
}

async function fetchMissing(git: Git, remote: Remote, refs: Refs, branches: readonly string[]): Promise<void> {
  const tips = branches.flatMap((name) => refs.get(`refs/heads/${name}`) ?? []);
  const here = await git.commitsOf(tips);
  // By hash, as another job may have replaced the branch since it was listed.
  const missing = tips.filter((_tip, index) => !here[index]);
  if (missing.length > 0) await remote.fetch(missing);
}
