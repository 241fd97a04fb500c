import { expect, test } from 'vitest';
import type { Sandbox } from '../../support/sandbox.ts';
import { expectFinished, gate, gitProject, log, openGate, statusOf, versionFile } from '../../support/stories.ts';
import { exits } from '../../support/testing.ts';

const env = { CI: 'true' };

function clone(box: Sandbox, name: string, revision = 'origin/main'): string {
  box.git('clone', '--quiet', `file://${box.remote}`, `../${name}`);
  box.git('-C', `../${name}`, 'switch', '--quiet', '--detach', revision);
  return `../${name}`;
}

test('two branches of one clone each keep their unfinished release, and a third names both', async () => {
  const box = await gitProject([versionFile, gate(), 'git']);
  box.git('branch', 'fix(ui)&x');
  box.git('branch', 'third');
  await exits(1, box.foundry('release 1.2.0'));
  box.git('switch', '--quiet', 'fix(ui)&x');
  await exits(1, box.foundry('release 1.0.1'));
  box.git('switch', '--quiet', 'third');
  const { stderr } = await exits(2, box.foundry('resume'));
  for (const command of ['git switch main', "git switch 'fix(ui)&x'"]) expect(stderr).toContain(command);

  box.git('switch', '--quiet', '--detach', 'v1.0.1');
  expect((await statusOf(box)).version).toBe('1.0.1');
  openGate(box);
  for (const branch of ['main', 'fix(ui)&x']) {
    box.git('switch', '--quiet', branch);
    await exits(0, box.foundry('resume'));
  }
  expectFinished(box);
  expect(box.remoteGit('show', 'fix(ui)&x:VERSION')).toBe('1.0.1');
});

test("a job of another branch neither takes over main's release nor waits for it", async () => {
  const box = await gitProject([versionFile, 'git', gate()]);
  box.git('push', '--quiet', 'origin', 'main:refs/heads/1.x');
  box.commit('Breaking', { VERSION: '2.0.0\n' }).git('push', '--quiet');
  const job = (name: string, branch: string) => ({
    cwd: clone(box, name, `origin/${branch}`),
    env: { ...env, CI_COMMIT_BRANCH: branch },
  });
  const [first, again] = [job('first', 'main'), job('again', 'main')];
  await exits(1, box.foundry('release minor', first));
  openGate(box);

  const maintenance = job('maintenance', '1.x');
  expect((await exits(2, box.foundry('resume', maintenance))).stderr).toContain('git switch main');
  await exits(0, box.foundry('release minor', maintenance));
  expect(box.remoteGit('show', '1.x:VERSION')).toBe('1.1.0');
  await exits(0, box.foundry('release minor', again));
  expectFinished(box, { cwd: again.cwd, version: '2.1.0' });
});

test("a journal in the project's single ref, where earlier versions kept it, is finished from its own branch", async () => {
  const box = await gitProject([versionFile, 'git', gate()]);
  box.git('push', '--quiet', 'origin', 'main:refs/heads/1.x');
  await exits(1, box.foundry('release 1.2.0', { env }));
  box.remoteGit('update-ref', 'refs/foundry/root', 'refs/foundry/branches/root/main');
  box.remoteGit('update-ref', '-d', 'refs/foundry/branches/root/main');
  openGate(box);

  const cwd = clone(box, 'runner');
  box.git('-C', cwd, 'switch', '--quiet', '1.x');
  await exits(0, box.foundry('release 1.0.1', { cwd, env }));
  box.git('-C', cwd, 'switch', '--quiet', 'main');
  await exits(0, box.foundry('resume', { cwd, env }));
  expectFinished(box, { cwd });
  expect(log(box)).toEqual(['gate', 'gate']);
});

test.for([
  { when: 'after the push', releaseCommands: [versionFile, 'git', gate()] },
  { when: 'before anything was public', releaseCommands: [versionFile, 'git', gate('gate', 'commit')] },
])('a runner that stopped $when and keeps its .git goes on after another has finished', async ({ releaseCommands }) => {
  const box = await gitProject(releaseCommands);
  await exits(1, box.foundry('release minor', { env }));
  openGate(box);
  const other = { cwd: clone(box, 'other'), env: { ...env, CI_COMMIT_BRANCH: 'main', GIT_AUTHOR_NAME: 'Other' } };
  await exits(0, box.foundry('release minor', other));
  // The same job once more must not become a second release.
  await exits(2, box.foundry('release minor', { env }));

  box.git('fetch', '--quiet');
  box.git('reset', '--quiet', '--hard', 'origin/main');
  await exits(0, box.commit('Next').foundry('release minor', { env }));
  expectFinished(box);
  expect(box.git('rev-parse', 'v1.1.0')).toBe(box.remoteGit('rev-parse', 'v1.1.0'));
});

test('a release whose own shell step switched branches is resumed where it stopped', async () => {
  const box = await gitProject([{ type: 'customCommand', commit: 'git switch --quiet --create pages' }, gate()]);
  await exits(1, box.foundry('release 1.2.0'));
  expect(await statusOf(box)).toMatchObject({ state: 'failed', steps: { 'publish:gate': 'failed' } });
  openGate(box);
  await exits(0, box.foundry('resume'));
  expect([box.git('branch', '--show-current'), log(box)]).toEqual(['pages', ['gate']]);
});
