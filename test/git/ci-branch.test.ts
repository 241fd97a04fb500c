import { expect, onTestFinished, test, vi } from 'vitest';
import { findCiBranch } from '../../src/git/ci-branch.ts';
import { Git } from '../../src/git/git.ts';
import { sandbox } from '../support/testing.ts';

test("a CI variable names the branch only where HEAD is that branch's", async () => {
  const box = (await sandbox()).initGit();
  const older = box.git('rev-parse', 'HEAD');
  const started = box.commit('Second').git('rev-parse', 'HEAD');
  box.git('push', '--quiet');
  box.git('switch', '--quiet', '--create', 'unreviewed');
  box.commit('Not merged').git('push', '--quiet', 'origin', 'unreviewed');
  box.git('clone', '--quiet', box.remote, '../runner');
  onTestFinished(() => void vi.unstubAllEnvs());
  const variables = { CI: 'true', GITHUB_REF: 'refs/heads/main', GITHUB_SHA: started };
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
  const branchAfter = (...args: string[]) => {
    box.git('-C', '../runner', ...args);
    return findCiBranch(new Git(box.path('../runner')));
  };

  expect(await branchAfter('switch', '--detach', 'origin/unreviewed')).toBeUndefined();
  expect(await branchAfter('commit', '--allow-empty', '-m', 'Built')).toBeUndefined();
  expect(await branchAfter('switch', '--detach', older)).toBeUndefined();
  expect(await branchAfter('switch', '--detach', started)).toBe('main');
  expect(await branchAfter('update-ref', '-d', 'refs/remotes/origin/main')).toBe('main');
  expect(await branchAfter('commit', '--allow-empty', '-m', 'Built')).toBe('main');
  expect(await branchAfter('merge', '--no-edit', 'origin/unreviewed')).toBeUndefined();
});
