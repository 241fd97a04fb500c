import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import type { Repository } from '../../git/repository.ts';
import { stateFolder } from '../../release/journal/folder.ts';
import type { Session } from '../../release/run/session.ts';
import { readFileIfPresent, writeFileAtomically } from '../../system/atomic-file.ts';
import { commandFailed } from '../../system/command.ts';
import { Problem } from '../../system/problem.ts';
import { type PullRequestContext, runChange } from './context.ts';

const HASH = v.pipe(v.string(), v.hexadecimal());
/** Where HEAD was moved to, and where it came from. */
const MOVE = v.pipe(v.string(), v.parseJson(), v.object({ to: HASH, from: HASH, branch: v.optional(v.string()) }));

/** Runs `work` with this commit checked out, and then goes back. After a kill, `returnToBranch` does that. */
export async function atCommit<Result>(
  { session, repository, head }: PullRequestContext,
  commit: string,
  work: () => Promise<Result>,
): Promise<Result> {
  writeFileAtomically(movePath(session), JSON.stringify({ to: commit, from: head, branch: repository.branch }));
  try {
    await switchTo(session, repository, ['--detach', commit]);
    return await work();
  } finally {
    if (!session.io.signal.aborted) await returnToBranch(session);
  }
}

/** Gives true where it has moved HEAD. */
export async function returnToBranch(session: Session): Promise<boolean> {
  const { repository } = session.project;
  const move = v.safeParse(MOVE, readFileIfPresent(movePath(session))?.toString());
  if (!repository || !move.success) return false;
  const { to, from, branch } = move.output;
  const { git } = repository;
  const isStillThere =
    (await git.commitOf('HEAD')) === to && !(await git.succeeds(['symbolic-ref', '--quiet', 'HEAD']));
  if (isStillThere) await switchTo(session, repository, branch ? ['--', branch] : ['--detach', from]);
  rmSync(movePath(session), { force: true });
  return isStillThere;
}

async function switchTo(session: Session, { git, root }: Repository, target: readonly string[]): Promise<void> {
  const submodules = existsSync(join(root, '.gitmodules')) ? ['--recurse-submodules'] : [];
  const command = git.command(['switch', '--quiet', ...submodules, ...target]);
  const finished = await runChange(session, command);
  if (finished.exitCode === 0) return;
  throw new Problem(commandFailed(command, finished).message, {
    advice: 'Commit or stash your changes, and run this again.',
  });
}

function movePath({ project }: Session): string {
  return join(stateFolder(project.directory, project.repository), 'checkout.json');
}
