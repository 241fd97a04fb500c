import { expect, test } from 'vitest';
import { importHistory } from '../../../support/import-history.ts';
import { exits, sandbox } from '../../../support/testing.ts';
import { BUMP_ONLY, printed, released, watchGit } from './project.ts';

test('auto releases when a commit calls for it, says which, and then has nothing to do', async () => {
  const box = (await released()).commit('docs: explain it').commit('feat: add a mistake', { mistake: '' });
  box.git('revert', '--no-edit', 'HEAD');
  expect(await printed(box, 'next')).toBe('');

  box.commit('fix: fix it').commit('feat(api): add it');
  const { output } = await exits(0, box.foundry('release auto'));
  expect(output).toMatch(/1 feature since v1\.0\.0:\s+\w{7} feat\(api\): add it/);
  expect(box.remoteGit('tag')).toBe('v1.0.0\nv1.1.0');

  const head = box.git('rev-parse', 'HEAD');
  expect((await exits(0, box.foundry('release auto'))).output).toContain('no changes since v1.1.0');
  expect(box.git('rev-parse', 'HEAD')).toBe(head);
});

test('a stable release after its prereleases has notes from the last stable tag', async () => {
  const box = (await released(['changelog', 'git', BUMP_ONLY])).commit('feat: add the first');
  await exits(0, box.foundry('release auto --preid beta'));
  box.commit('fix: fix the second');
  expect(await printed(box, 'next auto --preid beta')).toBe('1.1.0-beta.1');
  expect((await exits(2, box.foundry('next prerelease --preid alpha'))).stderr).toContain('lower than the current');

  await exits(0, box.foundry('release auto'));
  expect(box.read('CHANGELOG.md').match(/^## \S+|^- [a-z ]+\b(?= \()/gm)).toEqual([
    '## 1.1.0',
    '- add the first',
    '- fix the second',
    '## 1.1.0-beta.0',
    '- add the first',
  ]);
});

test('a resumed bump is not bumped again', async () => {
  const box = await released(['git', BUMP_ONLY, { type: 'customCommand', publish: 'test -e ../ready' }]);
  await exits(1, box.foundry('release minor'));
  await exits(0, box.write({ '../ready': '' }).foundry('release minor'));
  expect(box.remoteGit('tag')).toBe('v1.0.0\nv1.1.0');
});

test('with no version in a file, the highest tag of this branch counts, and its style is kept', async () => {
  const box = (await sandbox({ '.foundryrc': { releaseCommands: ['git'] } })).initGit();
  expect(await printed(box, 'next minor')).toBe('0.1.0');
  importHistory(
    box,
    ['1.10.0', '1.9.0', '2.0.0'].map((version) => ({ message: version, tags: [`release-${version}`] })),
  );
  box.git('reset', '--quiet', '--hard', 'HEAD^');
  await exits(0, box.foundry('release patch'));
  expect(box.remoteGit('tag')).toBe('release-1.10.1');
});

test('without tags, the last release is the commit that set the version', async () => {
  const box = (await released([{ type: 'git', tag: false }, BUMP_ONLY])).commit('feat: add it');
  await exits(0, box.foundry('release auto'));
  expect(await printed(box.commit('fix: fix it'), 'next')).toBe('1.1.1');
});

test("a project in a folder counts only that folder's commits and tags", async () => {
  const box = await released(['git'], { 'cli/.foundryrc': { releaseCommands: ['git'] } });
  box.git('tag', 'cli-v0.3.0');
  box.commit('feat: add to the site', { 'site/index': '' }).commit('fix: fix the cli', { 'cli/main': '' });
  expect(await printed(box, 'next', 'cli')).toBe('0.3.1');
});

test('files that disagree are both named, and an exact version goes on', async () => {
  const box = await released(['git', BUMP_ONLY, 'component'], { 'component.json': { version: '0.9.0' } });
  expect((await exits(2, box.foundry('release patch'))).stderr).toMatch(
    /package.json has 1.0.0, component.json has 0.9.0/,
  );
  await exits(0, box.foundry('release v1.1.0'));
  expect(['package.json', 'component.json'].map((file) => JSON.parse(box.read(file)).version)).toEqual([
    '1.1.0',
    '1.1.0',
  ]);
});

test('a request that cannot be met says what to type, and changes nothing', async () => {
  const box = await released();
  for (const [args, said] of [
    ['release 1.2', 'Did you mean "1.2.0"?'],
    ['release minr', 'Did you mean "minor"?'],
    ['release', 'No version was given'],
    ['release 1.2.0 --preid beta', '--preid goes with a bump'],
    ['release prerelease --preid a_b', 'cannot name a prerelease'],
    ['release patch --package tool', '"workspaces": "independent"'],
  ] as const) {
    expect((await exits(2, box.foundry(args))).stderr).toContain(said);
  }
  expect(box.git('rev-list', '--count', '--all')).toBe('1');
});

test('thousands of commits and tags take no more git processes than a few', async () => {
  const box = (await released()).commit('fix: fix it');
  const takeGits = await watchGit(box);
  expect(await printed(box, 'next')).toBe('1.0.1');
  const few = takeGits().sort();

  const tagged = Array.from({ length: 2000 }, (_, index) => ({ message: 'fix: old', tags: [`v0.${index}.0`] }));
  importHistory(box, [...tagged, { message: `fix: long\n\n${'word '.repeat(60_000)}\n\nBREAKING CHANGE: at last` }]);
  takeGits();
  expect(await printed(box, 'next')).toBe('2.0.0');
  expect(takeGits().sort()).toEqual(few);
});

test('a git that fails while it lists history is never read as nothing new', async () => {
  const box = (await released()).commit('feat: add it').commit('docs: explain it');
  const lost = box.git('rev-parse', 'HEAD^');
  box.remove(`.git/objects/${lost.slice(0, 2)}/${lost.slice(2)}`);
  const { stdout, stderr } = await exits(2, box.foundry('next'));
  expect(stdout).toBe('');
  expect(stderr).toContain(lost);
});
