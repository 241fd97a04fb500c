import { expect, test } from 'vitest';
import { gate, gitProject, log, logging, snapshot, versionFile } from '../support/stories.ts';
import { onTerminal } from '../support/terminal.ts';
import { exits, sandbox } from '../support/testing.ts';

const unconfigured = async () =>
  (
    await sandbox({ 'package.json': { name: 'app', version: '1.0.0', private: true }, 'CHANGELOG.md': '# Changelog\n' })
  ).initGit();

test('with no config, the detected plan is shown and needs a yes', async (context) => {
  const box = await unconfigured();
  const before = snapshot(box);
  const refused = await exits(2, box.foundry('release 1.2.0'));
  expect(refused.output).toMatch(/Detected: changelog, git, npm[\s\S]*publish:git[\s\S]*--yes/);
  expect(snapshot(box)).toEqual(before);

  const terminal = onTerminal(context, box, 'foundry release 1.2.0 --until publish');
  await terminal.shows('Release 1.2.0 this way?');
  terminal.press('y');
  expect(await terminal.exitCode()).toBe(0);
  expect(terminal.screen()).toMatch(
    /✔ \d+ checks passed[\s\S]*\[3\/5\] commit:git[\s\S]*✔ \w+, tagged v1.2.0 \(\d.* m?s\)/,
  );
  await exits(0, box.foundry('resume'));
  expect(box.remoteGit('show', 'v1.2.0:CHANGELOG.md')).toContain('1.2.0');
});

test('init writes a commented config that works, and never overwrites one', async () => {
  const box = await unconfigured();
  await exits(0, box.foundry('init'));
  const written = box.read('.foundryrc');
  expect(written).toMatch(/\/\/ commits, tags and pushes\n +"git",/);
  await exits(2, box.foundry('init'));
  expect(box.read('.foundryrc')).toBe(written);
  await exits(0, box.foundry('release patch'));
  expect(box.remoteGit('tag')).toBe('v1.0.1');
});

test('a dry run shows diffs and destinations, and runs and writes nothing', async () => {
  const box = await gitProject([
    versionFile,
    'git',
    logging('upload', 'publish', { verify: 'echo verified >> ../log' }),
  ]);
  const before = snapshot(box);
  const { stdout } = await exits(0, box.foundry('release minor -n', { env: { FORCE_COLOR: '1' } }));
  for (const text of ['\x1b[31m-1.0.0', '\x1b[32m+1.1.0', `main, v1.1.0 to origin (${box.remote})`])
    expect(stdout).toContain(text);
  expect([snapshot(box), box.exists('.git/foundry')]).toEqual([before, false]);
  expect((await box.foundry('release minor -n --no-color', { env: { FORCE_COLOR: '1' } })).stdout).not.toContain(
    '\x1b',
  );
});

test("with --json, stdout is an event a line and the steps' output goes to stderr", async () => {
  const box = await gitProject([{ type: 'customCommand', mark: 'talks', publish: 'echo chatter' }, gate()]);
  const { stdout, stderr } = await exits(1, box.foundry('release 1.2.0 --json'));
  const events = stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(events.filter(({ mark }) => mark).map(({ type, mark }) => `${type} ${mark}`)).toEqual([
    'step-started publish:talks',
    'step-done publish:talks',
    'step-started publish:gate',
    'step-stopped publish:gate',
    'ended publish:gate',
  ]);
  expect(stderr).toContain('chatter');
  for (const command of ['check 1.3.0', 'commands', 'next minor', 'notes', 'init', 'abort -y', 'resume']) {
    expect(JSON.parse((await box.foundry(`${command} --json`)).stdout), command).toBeTypeOf('object');
  }
});

test('shell lines get the variables, and the local executables on their PATH', async () => {
  const show =
    '#!/bin/sh\necho "$FOUNDRY_VERSION|$FOUNDRY_PREVIOUS_VERSION|$FOUNDRY_TAG|$FOUNDRY_MESSAGE|$1" >> ../log; cat "$FOUNDRY_NOTES_FILE" >> ../log\n';
  const box = await gitProject([versionFile, { type: 'customCommand', publish: 'show {version}' }], {
    'node_modules/.bin/show': show,
  });
  box.commit('feat: add wings');
  await exits(0, box.foundry('release 1.2.0'));
  expect(log(box)[0]).toBe('1.2.0|1.0.0|v1.2.0|Release 1.2.0|{version}');
  expect(log(box).join('\n')).toContain('add wings');
});

test('a bump that is repeated with no new commit says so', async () => {
  const box = await gitProject([versionFile, 'git']);
  await exits(0, box.foundry('release minor'));
  const preview = async () => (await exits(0, box.foundry('release minor --dry-run'))).output;
  expect(await preview()).toContain('Nothing has been committed since v1.1.0.');
  box.commit('Work');
  expect(await preview()).not.toContain('Nothing has been committed');
});

test('a push to a protected branch leads to a release pull request', async () => {
  const box = await gitProject([versionFile, 'git']);
  box.write({
    '../remote.git/hooks/update':
      '#!/bin/sh\ntest $1 != refs/heads/main && exit\necho "error: GH006: Protected branch update failed for $1."\nexit 1\n',
  });
  expect((await exits(1, box.foundry('release minor'))).output).toContain('and then the release with --pr');
  expect((await exits(2, box.foundry('release minor --pr'))).output).toContain('give it up with `foundry abort`');
  await exits(0, box.foundry('abort --yes'));
  await exits(0, box.foundry('release minor --pr'));
  expect(box.remoteGit('log', '-1', '--format=%s', 'foundry/release/main')).toBe('Release 1.1.0');
});

const config = { releaseCommands: [logging('upload')] };

test.for([
  { files: {}, args: 'release 1.2.0', says: 'There is no config' },
  { files: { '.foundryrc': '{ "releaseCommands": [' }, args: 'release 1.2.0', says: '.foundryrc' },
  { files: { '.foundryrc': 'nightly-5be158b\n' }, args: 'release 1.2.0', says: 'Ethereum' },
  { files: { '.foundryrc': config }, args: 'release 1.2', says: '1.2.0' },
  { files: { '.foundryrc': config }, args: 'release beta', says: 'prerelease --preid beta' },
  { files: { '.foundryrc': config }, args: 'release', says: 'version' },
  { files: { '.foundryrc': config }, args: 'release 1.2.0 -m {verison}', says: 'Did you mean "version"?' },
  { files: { '.foundryrc': { releaseCommands: ['gti'] } }, args: 'release 1.2.0', says: 'Did you mean "git"?' },
  { files: { '.foundryrc': config }, args: 'resume', says: 'no unfinished release' },
  { files: {}, args: 'relese', says: 'Did you mean "release"?' },
  { files: {}, args: '-C nowhere status', says: 'not a folder' },
])('foundry $args is refused with "$says"', async ({ files, args, says }) => {
  const box = await sandbox(files);
  const { stderr } = await exits(2, box.foundry(args));
  expect(stderr).toContain(says);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect([log(box), box.exists('.foundry')]).toEqual([[], false]);
});

test('a cause that fails several checks is spelled out once', async () => {
  const box = await sandbox({
    '.foundryrc': { releaseCommands: [{ type: 'pypi', publish: false }] },
    'setup.py': 'from setuptools import setup\nsetup(name="app", version=compute())\n',
  });
  const { stderr } = await exits(2, box.foundry('release 1.2.0'));
  expect(stderr.match(/setup\.py/g)).toHaveLength(1);
  expect(stderr).toContain('As for "the Python build will get the version".');
});
