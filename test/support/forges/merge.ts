import type { Files, Sandbox } from '../sandbox.ts';

export type MergeMethod = 'merge' | 'squash' | 'rebase';
export type MergeOptions = { base?: string; head?: string; message?: string; keepBranch?: boolean };

export const RELEASE_BRANCH = 'foundry/release/main';

/** Merges a branch on the sandbox's remote, as a forge's button does, and gives the base branch's new tip. */
export function mergeOnRemote(box: Sandbox, method: MergeMethod, options: MergeOptions = {}): string {
  const { base = 'main', head = `foundry/release/${base}`, keepBranch } = options;
  const git = colleague(box, method === 'rebase' ? head : base);
  const message = options.message ?? `Merge ${head}`;
  if (method === 'rebase') git('-c', 'user.name=Forge', 'rebase', '--quiet', '--no-ff', `origin/${base}`);
  else if (method === 'merge') git('merge', '--quiet', '--no-ff', '--message', message, `origin/${head}`);
  else {
    git('merge', '--quiet', '--squash', `origin/${head}`);
    git('commit', '--quiet', '--allow-empty', '--message', message);
  }
  git('push', '--quiet', 'origin', `HEAD:refs/heads/${base}`, ...(keepBranch ? [] : [`:${head}`]));
  return git('rev-parse', 'HEAD');
}

/** Someone commits to a branch on the remote. */
export function commitOnRemote(box: Sandbox, branch: string, message: string, files: Files): string {
  const git = colleague(box, branch);
  box.write(Object.fromEntries(Object.entries(files).map(([path, content]) => [`../colleague/${path}`, content])));
  git('add', '--all');
  git('-c', 'user.name=Colleague', 'commit', '--quiet', '--allow-empty', '--message', message);
  git('push', '--quiet', 'origin', `HEAD:refs/heads/${branch}`);
  return git('rev-parse', 'HEAD');
}

/** git in another clone, at the tip of this branch. */
export function colleague(box: Sandbox, branch: string): (...args: string[]) => string {
  const git = (...args: string[]) => box.git('-C', '../colleague', ...args);
  if (box.exists('../colleague')) git('fetch', '--quiet', '--prune');
  else box.git('clone', '--quiet', '--template=', box.remote, '../colleague');
  git('switch', '--quiet', '--detach', `origin/${branch}`);
  return git;
}
