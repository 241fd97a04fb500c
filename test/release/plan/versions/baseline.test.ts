import { expect, test } from 'vitest';
import { whyVersionsNoLongerFit } from '../../../../src/release/plan/versions/choose-release.ts';
import { lonePackage, publishElsewhere } from '../../../plugins/npm/project.ts';
import { exits } from '../../../support/testing.ts';
import { loadedProject, printed, released } from './project.ts';

const at = (version: string) => ({ 'package.json': { name: 'tool', version } });

test('where a squash left the tag off the branch, the commit that set the version is the last release', async () => {
  const box = (await released()).commit('feat!: change it').commit('Release 2.0.0', at('2.0.0'));
  box.git('tag', 'v2.0.0');
  box.git('reset', '--soft', 'v1.0.0');
  box
    .commit('feat!: change it (#7)')
    .commit('fix: fix it', { 'package.json': { ...at('2.0.0')['package.json'], dependencies: { other: '2.0.0' } } });
  expect(await printed(box, 'next')).toBe('2.0.1');
  expect(await printed(box, 'notes')).toMatch(/^### Bug fixes\n\n- fix it \(\w+\)$/);
});

test.each(['REL_2_0_0', 'build-77'])('the tag %s, in no known style, still marks the last release', async (tag) => {
  const box = (await released()).commit('feat!: change it').commit('Prepare it', at('2.0.0'));
  box.git('push', '--quiet', 'origin', ':v1.0.0');
  box.git('tag', '--delete', 'v1.0.0');
  box.git('tag', tag);
  expect(await printed(box.commit('fix: fix it'), 'next')).toBe('2.0.1');
});

test('a placeholder leaves the version to the tags', async () => {
  const box = await released(undefined, at('0.0.0-development'));
  await exits(0, box.commit('fix: fix it').foundry('release auto'));
  expect(box.remoteGit('tag')).toBe('v1.0.0\nv1.0.1');
});

test('files that a later tag left behind are refused with the three facts, and an earlier, higher tag is not', async () => {
  const box = (await released()).commit('feat: add it');
  box.git('tag', 'v1.1.0');
  const { stderr } = await exits(2, box.commit('fix: fix it').foundry('next patch'));
  expect(stderr).toMatch(/files: 1\.0\.0 \(package\.json\)\n.*tag: v1\.1\.0, on \w{7}\n.*commits: \w{7} set 1\.0\.0/);

  box.commit('Start again', at('0.5.0')).git('tag', 'v0.5.0');
  expect(await printed(box.commit('fix: fix more'), 'next')).toBe('0.5.1');
});

test('a version with no tag is the next release, until the registry has it', async () => {
  const { box, registry, name } = await lonePackage();
  box.git('tag', 'v1.0.0');
  box
    .commit('feat: add it')
    .commit('Prepare it', { 'package.json': { name, version: '1.1.0' } })
    .commit('fix: fix it');
  expect(await printed(box, 'next')).toBe('1.1.0');
  await publishElsewhere(registry, name, '1.1.0');
  expect(await printed(box, 'next')).toBe('1.1.1');
});

test('a snapshot is released as its version', async () => {
  const box = (await released()).commit('Start the next version', at('1.1.0-SNAPSHOT'));
  await exits(0, box.foundry('release auto'));
  expect([box.remoteGit('tag'), JSON.parse(box.read('package.json')).version]).toEqual(['v1.0.0\nv1.1.0', '1.1.0']);
});

test("an unfinished release no longer fits after someone else's, or with a third version in a file", async () => {
  const box = await released();
  const targets = [{ directory: '.', version: '1.1.0', previousVersion: '1.0.0', tag: 'v1.1.0' }];
  const release = { version: '1.1.0', message: '', date: '', head: box.git('rev-parse', 'HEAD'), targets };
  const why = async () => whyVersionsNoLongerFit(await loadedProject(box), release);
  box.commit('Release 1.1.0', at('1.1.0')).git('tag', 'v1.1.0');
  box.git('tag', 'v1.0.5');
  expect(await why()).toBeUndefined();
  box.write(at('1.3.0'));
  expect(await why()).toBe('package.json now has the version 1.3.0, and this release is of 1.1.0.');
  box.git('tag', 'v1.2.0');
  expect(await why()).toBe('v1.2.0 has been released meanwhile, and this release is of 1.1.0.');
});
