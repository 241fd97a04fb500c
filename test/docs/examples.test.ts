import { expect, test } from 'vitest';
import { linkLibrary } from '../support/library.ts';
import type { Files } from '../support/sandbox.ts';
import { expectFinished, gate, gitProject, log, openGate, statusOf, versionFile } from '../support/stories.ts';
import { exits } from '../support/testing.ts';
import { BLOCKS, examplesOf } from './pages.ts';

const SCRIPTS = 'docs/scripts-and-api.md';
const noting = (name: string) => `#!/bin/sh\necho ${name} "$@" >> ../log\n`;
const gated = (name: string) => `#!/bin/sh\ntest -f ../open && echo ${name} "$@" >> ../log\n`;

async function withExamples(page: string, files: Files = {}, releaseCommands: unknown[] = ['git']) {
  return linkLibrary(await gitProject(releaseCommands, { ...examplesOf(page), ...files }));
}

test('no example in JavaScript or TypeScript is left out of this file', () => {
  expect(BLOCKS.filter(({ language }) => /^[jt]s$/.test(language)).map(({ name }) => name)).toEqual([
    'release-site.mjs',
    // In plugin-guide.compat.test.ts.
    'image-tags.mjs',
    'foundry.config.mjs',
    'image-tags.test.mjs',
    'publish.mjs',
    'deploy.mjs',
    'foundry.config.ts',
  ]);
});

test('the prompts', async () => {
  const box = await withExamples('docs/marks-and-prompts.md', { 'deploy.sh': noting('deploy') });
  const { stderr } = await exits(3, box.foundry('release 1.2.0 --answer channel=live'));
  expect(stderr).toContain('foundry resume --answer sure=yes');
  await exits(0, box.foundry('resume --answer sure=yes'));
  await exits(0, box.foundry('release 1.3.0 --answer channel=staging'));
  expect(log(box)).toEqual(['deploy live', 'deploy staging']);
});

test('the library', async () => {
  const box = await withExamples(SCRIPTS, {}, [versionFile, 'git', gate()]);
  const failed = await exits(1, box.run('node', ['publish.mjs']));
  expect(failed.output).toMatch(/^update-files:files\ncommit:git\npublish:git\nfailed .* exited with 1\n$/);
  openGate(box);
  expect((await exits(0, box.run('node', ['publish.mjs']))).output).toBe('publish:gate\ndone 1.1.0\n');
  expectFinished(box, { version: '1.1.0' });
});

test('the library, with no config', async () => {
  const box = await withExamples(SCRIPTS);
  box.git('rm', '--quiet', '.foundryrc', 'foundry.config.*');
  expect((await exits(0, box.commit('Drop the config').run('node', ['publish.mjs']))).output).toMatch(/done 1.1.0\n$/);
});

test('the release script', async () => {
  const box = await withExamples(SCRIPTS, { 'back-up.sh': noting('back-up'), 'deploy.sh': gated('deploy') });
  const commit = box.git('rev-parse', '--short', 'HEAD');
  const paused = await exits(3, box.run('node', ['deploy.mjs']));
  expect(paused.stderr).toContain(`Deploy ${commit} where?`);
  const advised = paused.stderr.match(/FOUNDRY_ANSWER_CHANNEL=live.*/)![0];
  expect((await exits(1, box.run('sh', ['-c', advised]))).stderr).toContain('The upload failed');
  openGate(box.commit('Later'));
  expect((await exits(0, box.run('node', ['deploy.mjs']))).stdout).toContain(`${commit} is on eu.live.example.com`);
  expect(log(box)).toEqual(['back-up', 'deploy eu.live.example.com']);
});

test('the script inside a release', async () => {
  const box = await withExamples(SCRIPTS, { 'post.sh': gated('post') });
  box.remove('.foundryrc');
  expect((await exits(3, box.commit('Move the config').foundry('release 1.2.0'))).stderr).toContain('new in 1.2.0?');
  await exits(1, box.foundry(['resume', '--answer', 'headline=$(id) works']));
  expect((await statusOf(box)).steps).toMatchObject({
    'publish:announce:headline': 'done',
    'publish:announce:post': 'failed',
  });
  openGate(box);
  await exits(0, box.foundry('resume post'));
  expect(log(box)).toEqual(['post 1.2.0 $(id) works']);
});

test('the executables', async () => {
  const box = await withExamples('docs/executables.md');
  expect((await exits(1, box.foundry('release 1.2.0'))).stderr).toMatch(/^ENOENT/m);
  await exits(0, box.write({ 'site/index.html': 'hello' }).foundry('resume'));
  expect([box.remoteGit('show', 'v1.2.0:STAMP'), box.read('../www/1.2.0/index.html')]).toEqual(['1.2.0', 'hello']);
});

test('the approval gate', async () => {
  const box = await withExamples('docs/ci.md');
  box.commit('feat: add a thing').git('push', '--quiet');
  const before = box.remoteGit('rev-parse', 'main');
  const runJob = (job: string) => {
    box.git('clone', '--quiet', box.remote, `../${job}`);
    box.git('-C', `../${job}`, 'switch', '--quiet', '--detach');
    return exits(0, box.run('sh', [job], { cwd: `../${job}`, env: { CI: 'true', CI_COMMIT_BRANCH: 'main' } }));
  };
  await runJob('prepare-job');
  expect([box.remoteGit('rev-parse', 'main'), box.remoteGit('tag')]).toEqual([before, '']);
  await runJob('approved-job');
  const prepared = box.git('-C', '../prepare-job', 'rev-parse', 'HEAD');
  expect(box.remoteGit('rev-parse', 'main', 'v0.1.0^{commit}', 'main^')).toBe([prepared, prepared, before].join('\n'));
});

test('the protected branch', async () => {
  const { '.foundryrc': _gate, ...steps } = examplesOf('docs/ci.md');
  const upload = { type: 'customCommand', publish: 'cat VERSION "$FOUNDRY_NOTES_FILE" >> ../log' };
  const box = (await gitProject(['changelog', versionFile, 'git', upload], steps)).commit('feat: add a thing');
  box.write({ '../remote.git/hooks/update': '#!/bin/sh\ntest "$1" != refs/heads/main\n' });
  box.git('switch', '--quiet', '--create', 'next');
  await exits(0, box.run('sh', ['-e', 'before-the-merge']));
  box.git('push', '--quiet', 'origin', 'next');
  expect([box.remoteGit('tag'), log(box)]).toEqual(['', []]);

  box.remoteGit('update-ref', 'refs/heads/main', 'next');
  box.git('clone', '--quiet', box.remote, '../runner');
  await exits(0, box.run('sh', ['after-the-merge'], { cwd: '../runner', env: { CI: 'true' } }));
  expectFinished(box, { cwd: '../runner' });
  expect(log(box).join('\n')).toMatch(/^1\.2\.0\n.*add a thing/s);
});
