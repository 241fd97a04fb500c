import { posix } from 'node:path';
import type { Git } from './git.ts';
import type { Repository } from './repository.ts';
import { readWorkingTree } from './status.ts';

/** Runs a git command that changes the repository, shown and supervised, and throws where it fails. */
export type ChangeGit = (args: readonly string[], input?: string) => Promise<void>;

/** Journalled before the release commit is made: what it goes on, and what was staged for it. */
export type Staging = { parent?: string; edited: string[]; added: string[] };

export const STAGING = 'git-staging';

/** What a release commit would take: every edit to a tracked file, the files that steps `created`, and `pathspecs`. */
export async function planStaging(
  { git, prefix }: Repository,
  created: readonly string[],
  pathspecs: readonly string[],
): Promise<Staging> {
  const { head, edited, untracked } = await readWorkingTree(git, { untracked: created.length > 0 });
  // One that git ignores, or already tracks, is not among the untracked.
  const isNew = (path: string): boolean =>
    untracked.some((other) => other === path || (other.endsWith('/') && path.startsWith(other)));
  const fresh = created.filter((path) => isNew(posix.join(prefix, path))).map((path) => `:(literal)${path}`);
  return { parent: /^[0-9a-f]+$/.test(head) ? head : undefined, edited, added: [...fresh, ...pathspecs] };
}

export async function stageAndCommit(
  change: ChangeGit,
  { edited, added }: Staging,
  message: string,
  sign: boolean | undefined,
): Promise<void> {
  // Not `commit --all`, which holds the index lock for as long as the hooks run.
  if (edited.length > 0) await change(['add', '--update', '--', ':/']);
  if (added.length > 0) await change(['add', '--', ...added]);
  const signing = sign === undefined ? [] : [sign ? '--gpg-sign' : '--no-gpg-sign'];
  await change(['commit', '--quiet', '--allow-empty', '--cleanup=whitespace', ...signing, '-m', message]);
}

/** Takes the commit at HEAD off its branch. The files keep what it changed, so no edit can be lost here. */
export async function uncommit(git: Git, change: ChangeGit, commit: string): Promise<void> {
  const parent = await git.commitOf(`${commit}^`);
  await change(parent ? ['update-ref', '-m', 'foundry', 'HEAD', parent, commit] : ['update-ref', '-d', 'HEAD', commit]);
}

export async function unstage(change: ChangeGit, { edited, added }: Staging): Promise<void> {
  const input = edited.map((path) => `:(top,literal)${path}\0`).join('');
  if (edited.length > 0) await change(['reset', '--quiet', '--pathspec-from-file=-', '--pathspec-file-nul'], input);
  if (added.length > 0) await change(['reset', '--quiet', '--', ...added]);
}

/** The first-parent commits of HEAD after `since`, oldest first. */
export async function commitsAfter(git: Git, since: string | undefined): Promise<{ hash: string; subject: string }[]> {
  if (!(await git.commitOf('HEAD'))) return [];
  const range = since !== undefined && (await git.commitOf(since)) ? [`^${since}`] : [];
  const format = ['-z', '--no-show-signature', '--encoding=UTF-8', '--format=%H %s'];
  const log = await git.output([
    'log',
    ...format,
    '--first-parent',
    '--reverse',
    '--max-count=1000',
    'HEAD',
    ...range,
    '--',
  ]);
  return log
    .split('\0')
    .filter(Boolean)
    .map((entry) => ({ hash: entry.slice(0, entry.indexOf(' ')), subject: entry.slice(entry.indexOf(' ') + 1) }));
}

/** Whether this clone made the commit, as opposed to fetching it. */
export async function wasMadeHere(git: Git, commit: string): Promise<boolean> {
  const { stdout } = await git.run([
    'log',
    '--walk-reflogs',
    '--no-show-signature',
    '--format=%H %gs',
    '--max-count=1000',
    'HEAD',
    '--',
  ]);
  return new RegExp(
    `^${commit} (commit|cherry-pick|revert|.*\\((pick|reword|squash|fixup|edit|continue)\\):)`,
    'm',
  ).test(stdout);
}

export async function isOnAnyRemoteBranch(git: Git, commit: string): Promise<boolean> {
  return (await git.output(['for-each-ref', '--count=1', `--contains=${commit}`, 'refs/remotes/'])) !== '';
}
