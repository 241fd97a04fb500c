import { expect, onTestFinished, test } from 'vitest';
import { sharedRegistry, uniqueName } from '../../../support/registry.ts';
import { startProxy } from '../../../support/registry-proxy.ts';
import type { Files } from '../../../support/sandbox.ts';
import { gate, gitProject, log } from '../../../support/stories.ts';
import { exits } from '../../../support/testing.ts';

const build = {
  type: 'customCommand',
  mark: 'build',
  updateFiles: 'mkdir -p dist cache && cp index.js dist && touch cache/x && echo build >> ../log',
};

async function project(entries: unknown[], manifest: object = {}, files: Files = {}) {
  const name = uniqueName();
  const registry = await startProxy(await sharedRegistry());
  onTestFinished(registry.stop);
  const box = await gitProject(entries, {
    'package.json': { name, version: '1.0.0', files: ['dist', 'index.js', '.env', 'notes.txt'], ...manifest },
    'index.js': 'broken\n',
    '.gitignore': 'dist\ncache\n.env\n',
    ...files,
  });
  registry.logIn(box);
  const published = async (path: string) => {
    const { tarball } = (await registry.packument(name)).versions['1.1.0'].dist;
    return (await exits(0, box.run('sh', ['-c', `curl -s ${tarball} | tar xzO package/${path}`]))).stdout;
  };
  return { box, registry, published };
}

test('a failing prepublishOnly stops with nothing public, and a resume releases the fix', async () => {
  const { box, registry, published } = await project([build, 'changelog', 'git', 'npm'], {
    scripts: { prepublishOnly: 'grep -q fixed index.js' },
  });
  expect((await exits(1, box.foundry('release minor'))).stderr).toContain('stopped at pack:npm');
  expect([box.remoteGit('tag'), registry.uploads]).toEqual(['', []]);

  await exits(0, box.commit('fix: the blocker', { 'index.js': 'fixed\n' }).foundry('resume'));
  expect(box.remoteGit('show', 'v1.1.0:index.js', 'main:index.js')).toBe('fixed\nfixed');
  expect(box.remoteGit('show', 'v1.1.0:CHANGELOG.md')).toContain('the blocker');
  expect(await published('dist/index.js')).toBe('fixed\n');
});

test('once the tag is pushed, a resume sends what was packed, and says that a fix needs a new version', async () => {
  const { box, registry, published } = await project([build, 'git', 'npm']);
  registry.refuseUploads();
  await exits(1, box.foundry('release minor'));
  registry.fix();
  box.commit('fix: too late', { 'index.js': 'fixed\n', 'dist/index.js': 'fixed\n' });
  expect((await exits(0, box.foundry('resume'))).stderr).toContain('A fix needs a new version');
  expect([await published('dist/index.js'), log(box)]).toEqual(['broken\n', ['build']]);
});

test('lost bytes are built again from the release commit, and from nothing else', async () => {
  const { box, published } = await project([build, 'git', 'npm']);
  await exits(0, box.foundry('release minor --until publish:npm'));
  box
    .commit('fix: too late', { 'index.js': 'fixed\n', 'dist/index.js': 'fixed\n' })
    .remove('.git/foundry/root/work/packed');
  const { stderr } = await exits(2, box.foundry('resume --force'));
  await exits(0, box.run('sh', ['-ec', stderr.match(/^ {2}git .*/gm)!.join('\n')]));
  await exits(0, box.foundry('resume'));
  expect([await published('dist/index.js'), log(box)]).toEqual(['broken\n', ['build', 'build']]);
});

test.for([
  ['echo other > dist/index.js', 2],
  ['rm -r dist', 2],
  ['rm -r cache', 1],
] as const)('after `%s`, the build has run %i times', async ([line, times]) => {
  const { box, published } = await project([build, 'git', 'npm']);
  await exits(0, box.foundry('release minor --until publish'));
  await exits(0, box.run('sh', ['-c', line]));
  await exits(0, box.foundry('resume publish'));
  expect([await published('dist/index.js'), log(box).length]).toEqual(['broken\n', times]);
});

test('an untracked credential stops the release until allowFiles names it, and other strays are named', async () => {
  const { box, published } = await project([build, 'git', 'npm']);
  box.write({ '.env': 'KEY=made-up\n', 'notes.txt': 'draft\n' });
  expect((await exits(1, box.foundry('release minor'))).stderr).toMatch(/credential: \.env.*allowFiles/s);
  expect(box.remoteGit('tag')).toBe('');
  box.write({ '.foundryrc': { releaseCommands: [build, 'git', { type: 'npm', allowFiles: ['.env'] }] } });
  expect((await exits(0, box.foundry('resume'))).stderr).toMatch(/files that git does not track: notes.txt$/m);
  expect(await published('.env')).toBe('KEY=made-up\n');
});

test('a dry run shows the file count and size, and runs no script', async () => {
  const { box } = await project(['git', 'npm'], { scripts: { prepack: 'echo prepack >> ../log' } });
  expect((await exits(0, box.foundry('release minor --dry-run'))).stdout).toMatch(/pack:npm.*\n.*: 2 files, \d+ B/);
  expect(log(box)).toEqual([]);
});

test('what a pack script wrote to a tracked file is put back after a kill too', async () => {
  const prepack = 'echo stamped > index.js; test -e ../once || { touch ../once; sleep 0.5; kill -9 0; }';
  const { box, published } = await project(['git', 'npm'], { scripts: { prepack } });
  expect((await box.foundry('release minor')).signal).toBe('SIGKILL');
  await exits(0, box.foundry('resume'));
  expect([
    await published('index.js'),
    box.remoteGit('show', 'v1.1.0:index.js'),
    box.git('status', '--porcelain'),
  ]).toEqual(['stamped\n', 'broken', '']);
});

test('outside git, a file that is newer than the package has it built again', async () => {
  const { box, published } = await project([build, 'npm', gate()]);
  box.remove('.git');
  await exits(0, box.foundry('release minor --until publish:npm'));
  await exits(1, box.write({ 'index.js': 'fixed\n' }).foundry('resume'));
  expect(await published('dist/index.js')).toBe('fixed\n');
});
