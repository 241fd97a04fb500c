import { inCi } from '../system/terminal.ts';
import type { Git } from './git.ts';

// The reflog's words for a commit that was created here, as opposed to checked out. git does not translate them.
const CREATED_HERE = /^(commit|cherry-pick|revert)\b|^[^:]*\((pick|continue)\):|: Merge made by /;

/** The branch that started the CI job. The job may have checked out something else. */
export function branchNamedByCi(): string | undefined {
  return ciVariables()?.branch;
}

/**
 * The CI job's branch, if the detached HEAD is that branch's: it is the commit that started the job or the branch's
 * fetched tip, with nothing on top but commits that were created in this clone.
 */
export async function findCiBranch(git: Git): Promise<string | undefined> {
  const job = ciVariables();
  if (!job) return undefined;
  const [listing, [head, started]] = await Promise.all([
    git.output(['for-each-ref', '--format=%(objectname)', `refs/remotes/*/${job.branch}`]),
    git.commitsOf(['HEAD', ...(job.commit ? [job.commit] : [])]),
  ]);
  const tips = listing.split('\n').filter(Boolean);
  // GitHub and GitLab always name the commit too. A branch variable alone was set by the user, and nothing contradicts it.
  if (!job.commit && tips.length === 0) return job.branch;
  if (!head) return undefined;
  const bases = [...(started ? [started] : []), ...tips];
  if (bases.includes(head)) return job.branch;
  const created = await commitsCreatedHere(git);
  for (const base of bases) {
    if (!(await git.isAncestor(base, head))) continue;
    const onTop = (await git.output(['rev-list', head, `^${base}`, '--'])).split('\n').filter(Boolean);
    if (onTop.every((commit) => created.has(commit))) return job.branch;
  }
  return undefined;
}

function ciVariables(): { branch: string; commit: string | undefined } | undefined {
  if (!inCi()) return undefined;
  const { GITHUB_REF, GITHUB_SHA, CI_COMMIT_BRANCH, CI_COMMIT_SHA } = process.env;
  const onGitHub = GITHUB_REF?.match(/^refs\/heads\/(.+)/)?.[1];
  if (onGitHub) return { branch: onGitHub, commit: GITHUB_SHA };
  return CI_COMMIT_BRANCH ? { branch: CI_COMMIT_BRANCH, commit: CI_COMMIT_SHA } : undefined;
}

async function commitsCreatedHere(git: Git): Promise<Set<string>> {
  const reflog = await git.output(['log', '--walk-reflogs', '--no-show-signature', '--format=%H %gs', 'HEAD', '--']);
  const entries = reflog.split('\n').map((line) => line.split(/ (.*)/));
  return new Set(entries.flatMap(([commit, action]) => (commit && CREATED_HERE.test(action ?? '') ? [commit] : [])));
}
