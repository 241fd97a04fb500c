import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { satisfies } from 'semver';
import { expect, test } from 'vitest';
import type { Sandbox } from '../../support/sandbox.ts';
import { exits, sandbox } from '../../support/testing.ts';
import { type RandomWorkspace, randomWorkspace } from './random-workspace.ts';

const CHANGESET = resolve('test/tools/node_modules/@changesets/cli/bin.js');
const FAMILIES = 50;

async function checkOut({ files, tags, rules }: RandomWorkspace, updateInternalDependencies: string): Promise<Sandbox> {
  const box = await sandbox({
    ...files,
    'package.json': { name: 'root', private: true, workspaces: ['packages/*'] },
    '.changeset/config.json': {
      ...rules,
      updateInternalDependencies,
      changelog: false,
      privatePackages: { version: true, tag: true },
    },
    '.foundryrc': {
      releaseCommands: ['changesets', 'git', { type: 'npm', workspaces: 'independent', publish: false }],
    },
  });
  box.initGit({ remote: false });
  await box.run('git', ['update-ref', '--stdin'], {
    input: tags.map((tag) => `create refs/tags/${tag} HEAD\n`).join(''),
  });
  return box;
}

const changeset = (box: Sandbox, ...args: string[]) => exits(0, box.run(process.execPath, [CHANGESET, ...args]));

/** Releases with both tools, and expects the same manifests and the same files left. */
async function compareRelease(ours: Sandbox, theirs: Sandbox, names: readonly string[]): Promise<void> {
  const manifests = (box: Sandbox) =>
    Object.fromEntries(names.map((name) => [name, JSON.parse(box.read(`packages/${name}/package.json`))]));
  const before = manifests(ours);
  await Promise.all([exits(0, ours.foundry('release auto --yes')), changeset(theirs, 'version')]);
  const [actual, expected] = [manifests(ours), manifests(theirs)];
  const isReleased = (name: string) => expected[name].version !== before[name].version;
  expect(names.filter(isReleased).length).toBeGreaterThan(FAMILIES);
  // The documented difference: a range that holds may stay where it is open, or where its package is not released.
  for (const name of names) {
    for (const field of ['dependencies', 'devDependencies', 'optionalDependencies']) {
      for (const [needed, range] of Object.entries<string>(before[name][field] ?? {})) {
        const holds = satisfies(expected[needed].version, range.replace('workspace:', ''));
        const mayStay = holds && (range.startsWith('>=') || !isReleased(name));
        if (mayStay && actual[name][field][needed] === range) expected[name][field][needed] = range;
      }
    }
  }
  expect(actual).toEqual(expected);
  expect(readdirSync(ours.path('.changeset'))).toEqual(readdirSync(theirs.path('.changeset')));
}

test.each([
  [1, 'patch'],
  [2, 'minor'],
])('seed %i, moving ranges from a %s, is released as `changeset version` does', async (seed, update) => {
  const workspace = randomWorkspace(seed, FAMILIES);
  const [ours, theirs] = await Promise.all([checkOut(workspace, update), checkOut(workspace, update)]);
  await compareRelease(ours, theirs, workspace.names);
});

test('a prerelease and the stable release after it are those of `changeset version`', async () => {
  const workspace = randomWorkspace(3, FAMILIES, { forPrereleases: true });
  const [ours, theirs] = await Promise.all([checkOut(workspace, 'patch'), checkOut(workspace, 'patch')]);
  for (const mode of [['enter', 'beta'], ['exit']]) {
    await Promise.all([ours, theirs].map((box) => changeset(box, 'pre', ...mode)));
    await compareRelease(ours.commit('Change the mode'), theirs, workspace.names);
  }
});
