import assert from 'node:assert/strict';
import { findExecutable } from '../../src/system/find-executable.ts';
import { type Registry, uniqueName } from '../../test/support/registry.ts';
import { startProxy } from '../../test/support/registry-proxy.ts';
import { type RunOptions, Sandbox } from '../../test/support/sandbox.ts';

export const KINDS = ['one package', 'fixed workspace', 'independent workspace', 'one package, new CI runner'] as const;
export type Kind = (typeof KINDS)[number];

/** A project that is ready for its release. */
export interface Story {
  box: Sandbox;
  command: string;
  /** Where the next run takes place: in CI, a fresh clone of the commit that the job started from. */
  nextPlace(): RunOptions;
  /** Throws unless the release is finished correctly, as seen from that place. */
  assertFinished(place: RunOptions): Promise<void>;
  dispose(): void;
}

const VERSION = '1.1.0';

export async function prepare(kind: Kind, verdaccio: Registry): Promise<Story> {
  const workspaces = kind.match(/^(\w+) workspace/)?.[1];
  const stem = uniqueName('soak');
  const names = workspaces ? ['base', 'left', 'right'].map((part) => `${stem}-${part}`) : [stem];
  const tagsOf = (version: string) =>
    workspaces === 'independent' ? names.map((name) => `${name}@${version}`) : [`v${version}`];
  const inEach = (file: string, content: (name: string) => string | object) =>
    Object.fromEntries(names.map((name) => [workspaces ? `packages/${name}/${file}` : file, content(name)]));
  const box = await Sandbox.create({
    '.foundryrc': { releaseCommands: ['changelog', 'git', { type: 'npm', workspaces }] },
    'package.json': { name: 'root', private: true, workspaces: ['packages/*'] },
    ...inEach('package.json', (name) => ({
      name,
      version: '1.0.0',
      dependencies: name === names[0] ? {} : { [names[0]!]: '^1.0.0' },
    })),
  });
  const registry = await startProxy(verdaccio);
  registry.logIn(box);
  box.initGit();
  for (const tag of tagsOf('1.0.0')) box.git('tag', tag);
  box.commit(
    'feat: add a file',
    inEach('index.js', () => ''),
  );
  box.git('push', '--quiet', '--tags', 'origin', 'main');
  // A real remote does not die with its client's process group.
  if (findExecutable('setsid', '/'))
    box.git('config', '--global', 'remote.origin.receivepack', 'setsid git-receive-pack');
  const start = box.git('rev-parse', 'HEAD');
  let runners = 0;

  return {
    box,
    command: workspaces === 'independent' ? 'release auto' : `release ${VERSION}`,
    nextPlace() {
      if (!kind.includes('CI')) return {};
      const cwd = `../runner-${++runners}`;
      box.git('clone', '--quiet', '--no-local', box.remote, cwd);
      box.git('-C', cwd, 'switch', '--quiet', '--detach', start);
      return { cwd, env: { CI: 'true', CI_COMMIT_BRANCH: 'main' } };
    },
    async assertFinished({ cwd = '.' }) {
      const commit = box.remoteGit('rev-list', `${start}..main`);
      assert.match(commit, /^\w+$/, 'one release commit');
      for (const tag of tagsOf(VERSION)) assert.equal(box.remoteGit('rev-parse', `${tag}^{commit}`), commit);
      assert.equal(box.remoteGit('tag').split('\n').length, 2 * tagsOf(VERSION).length);
      assert.equal(box.remoteGit('for-each-ref', 'refs/foundry'), '');
      assert.equal(box.git('-C', cwd, 'status', '--porcelain'), '');
      const changelog = workspaces === 'independent' ? `packages/${names[0]}/CHANGELOG.md` : 'CHANGELOG.md';
      assert.equal(box.remoteGit('show', `main:${changelog}`).match(/^## /gm)?.length, 1);
      for (const name of names) assert.deepEqual(await registry.versions(name), [VERSION]);
      assert.equal(JSON.parse((await box.foundry('status --json', { cwd })).stdout).state, 'none');
    },
    dispose() {
      registry.stop();
      box.dispose();
    },
  };
}
