import { expect } from 'vitest';
import { RELEASE_BRANCH } from '../../support/forges/merge.ts';
import { type ForgeType, startForge } from '../../support/forges/project.ts';
import type { Files, Result, Sandbox } from '../../support/sandbox.ts';
import { gitProject, logging, versionFile } from '../../support/stories.ts';
import { exits } from '../../support/testing.ts';

export const COMMAND = 'release auto --pr';
const CHANGELOG = '# Changelog\n\n## 1.0.0\n\n- The first release\n';

/** A project that has released 1.0.0, with one feature pushed since. */
export async function plainProject(more: unknown[] = [logging('upload')], files: Files = {}): Promise<Sandbox> {
  const box = await gitProject([versionFile, 'changelog', 'git', ...more], { 'CHANGELOG.md': CHANGELOG, ...files });
  box.git('tag', 'v1.0.0');
  box.commit('feat: speak', { 'speak.txt': 'hello\n' }).git('push', '--quiet', '--tags', 'origin', 'main');
  return box;
}

export async function forgeProject<Type extends ForgeType>(type: Type, more: unknown[] = [type]) {
  const box = await plainProject(more);
  return { box, forge: await startForge(type, box) };
}

/** Brings the project's clone up to date, and runs the command there. */
export function runOnPush(box: Sandbox, exitCode = 0, flags = ''): Promise<Result> {
  box.git('pull', '--quiet', '--ff-only');
  return exits(exitCode, box.foundry(COMMAND + flags));
}

/** A fresh clone with a detached HEAD, and the variables of a CI job. */
export function ciJob(box: Sandbox, name: string, { shallow = false } = {}) {
  const cwd = `../${name}`;
  box.git('clone', '--quiet', '--template=', ...(shallow ? ['--depth=1'] : []), `file://${box.remote}`, cwd);
  box.git('-C', cwd, 'remote', 'set-url', 'origin', box.git('config', 'remote.origin.url'));
  box.git('-C', cwd, 'switch', '--quiet', '--detach');
  return {
    cwd,
    env: { CI: 'true', GITHUB_REF: 'refs/heads/main', GITHUB_SHA: box.git('-C', cwd, 'rev-parse', 'HEAD') },
  };
}

export function onBranch(box: Sandbox, path: string, branch = RELEASE_BRANCH): string {
  return box.remoteGit('show', `${branch}:${path}`);
}

export function taggedCommit(box: Sandbox, tag: string): string {
  return box.remoteGit('rev-parse', `${tag}^{commit}`);
}

/** The project's clone is on main, with no edit and no commit of its own. */
export function expectCleanCheckout(box: Sandbox): void {
  expect(box.git('status', '--porcelain', '--branch')).toMatch(/^## main\.\.\.origin\/main( \[behind \d+\])?$/);
}

export function outcomeOf({ stdout }: Result): any {
  return JSON.parse(stdout.trimEnd().split('\n').at(-1)!);
}
