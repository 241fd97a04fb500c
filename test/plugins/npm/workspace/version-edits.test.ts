import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { changesFile } from '../../../../src/edits/file-edit.ts';
import type { BumpOf } from '../../../../src/plugins/npm/workspace/range-changes.ts';
import { versionEdits } from '../../../../src/plugins/npm/workspace/version-edits.ts';
import { readLonePackage, readWorkspace } from '../../../../src/plugins/npm/workspace/workspace.ts';
import type { Sandbox } from '../../../support/sandbox.ts';
import { sandbox } from '../../../support/testing.ts';

async function bump(box: Sandbox, bumpOf: BumpOf, most?: number): Promise<number> {
  const edits = (await versionEdits(await readWorkspace(box.project), bumpOf)).filter(changesFile);
  for (const { path, after } of edits.slice(0, most)) writeFileSync(path, after);
  return edits.length;
}

const workspace = (a: string, b: string, c: string) => ({
  'package.json': { private: true, workspaces: ['packages/*', '!packages/fixture'], devDependencies: { c: `~${c}` } },
  'packages/a/package.json': { name: 'a', version: a, devDependencies: { b: '^0.1.0' } },
  'packages/b/package.json': { name: 'b', version: b, dependencies: { a: `^${a}` } },
  'packages/c/package.json': { name: 'c', version: c, dependencies: { b, alias: `workspace:a@^${a}` } },
  'packages/fixture/package.json': { name: 'a', version: '1.0.0' },
});

async function expectFiles(box: Sandbox, files: Record<string, object>): Promise<void> {
  for (const [path, content] of Object.entries(files)) expect(JSON.parse(box.read(path)), path).toEqual(content);
}

test.each([0, 1, 2, 3])('edits that were cut off after %i files come to the same end', async (written) => {
  const box = await sandbox(workspace('1.0.0', '2.0.0', '3.0.0'));
  const bumpOf = () => ({ version: '4.0.0', previousVersion: '1.0.0' });
  expect(await bump(box, bumpOf, written)).toBe(4);
  await bump(box, bumpOf);
  await expectFiles(box, workspace('4.0.0', '4.0.0', '4.0.0'));
  expect(await bump(box, bumpOf)).toBe(0);
});

test('a package that is not released is edited only where its range would break', async () => {
  const box = await sandbox(workspace('1.0.0', '2.0.0', '3.0.0'));
  const versions: Record<string, string> = { a: '1.1.0', c: '3.1.0' };
  await bump(box, ({ name = '' }) => (versions[name] ? { version: versions[name] } : undefined));
  await expectFiles(box, {
    ...workspace('1.1.0', '2.0.0', '3.1.0'),
    'packages/b/package.json': { name: 'b', version: '2.0.0', dependencies: { a: '^1.0.0' } },
  });
});

test("one package of a workspace changes its own entry in the root's lock file", async () => {
  const lock = (version: string) => ({
    version: '1.0.0',
    packages: { '': { version: '1.0.0' }, 'packages/a': { version }, 'node_modules/x': { version: '1.0.0' } },
  });
  const box = await sandbox({ ...workspace('1.0.0', '2.0.0', '3.0.0'), 'package-lock.json': lock('1.0.0') });
  const edits = await versionEdits(await readLonePackage(box.path('packages/a'), box.project), () => ({
    version: '1.0.1',
  }));
  expect(edits.map(({ path }) => path)).toEqual([box.path('package-lock.json'), box.path('packages/a/package.json')]);
  expect(JSON.parse(String(edits[0]?.after))).toEqual(lock('1.0.1'));
});

test('a yarn.lock of Yarn 3 keeps its form, and the range that a third package still uses', async () => {
  const lock = (heading: string, range: string) =>
    [
      '__metadata:\n  version: 6\n',
      `"${heading}, a@workspace:packages/a":\n  resolution: "a@workspace:packages/a"\n`,
      `"b@workspace:packages/b":\n  resolution: "b@workspace:packages/b"\n  dependencies:\n    a: ${range}\n`,
      '"third@npm:1.0.0":\n  resolution: "third@npm:1.0.0"\n  dependencies:\n    a: ^1.0.0\n',
    ]
      .join('\n')
      .replaceAll('\n', '\r\n');
  const box = await sandbox({ ...workspace('1.0.0', '2.0.0', '3.0.0'), 'yarn.lock': lock('a@^1.0.0', '^1.0.0') });
  await bump(box, ({ name }) =>
    name === 'a' ? { version: '1.1.0' } : name === 'b' ? { version: '2.0.1' } : undefined,
  );
  expect(box.read('yarn.lock')).toBe(lock('a@^1.0.0, a@^1.1.0', '^1.1.0'));
});

test.each([
  [{ 'package-lock.json': '{}', 'pnpm-lock.yaml': '' }, undefined, 'pnpm'],
  [{ 'yarn.lock': '# yarn lockfile v1\n' }, undefined, 'yarn-classic'],
  [{ 'yarn.lock': '\n__metadata:\n  version: 8\n' }, undefined, 'yarn'],
  [{ 'bun.lockb': '' }, undefined, 'bun'],
  [{ 'yarn.lock': '' }, 'npm@11.0.0', 'npm'],
  [{}, 'yarn@4.1.0+sha224.abc', 'yarn'],
  [{}, undefined, 'npm'],
])('the files %j with packageManager %s mean %s', async (files, packageManager, id) => {
  const box = await sandbox({ ...files, 'package.json': { name: 'a', packageManager } });
  expect((await readLonePackage(box.project, box.project)).client.id).toBe(id);
});

test("a peer range keeps its versions through a sibling's prerelease", async () => {
  const plugin = (range: string) => ({
    'packages/b/package.json': { name: 'b', version: '1.0.0', peerDependencies: { a: range } },
  });
  const box = await sandbox({
    'package.json': { private: true, workspaces: ['packages/*'] },
    'packages/a/package.json': { name: 'a', version: '1.0.0' },
    ...plugin('^1.0.0'),
  });
  for (const version of ['1.1.0-beta.0', '1.1.0-beta.1', '1.1.0']) {
    await bump(box, ({ name }) => (name === 'a' ? { version } : undefined));
    await expectFiles(box, plugin('^1.0.0 || ^1.1.0-beta.0'));
  }
});
