import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { parseTar } from 'nanotar';
import type { World } from './world.ts';

/** What the user has made: the texts in the working tree, and their commits on the branch. */
export function usersWork({ box }: World): { texts: string[]; commits: string[] } {
  const commits = box.git('log', '--format=%H', '--grep=by the user').split('\n').filter(Boolean);
  return { texts: textsIn(box.path('src')), commits };
}

export function assertNoWorkLost(world: World, before: ReturnType<typeof usersWork>): void {
  const after = usersWork(world);
  const copies = world.box.exists('.git/foundry/root/reverted')
    ? textsIn(world.box.path('.git/foundry/root/reverted'))
    : [];
  for (const text of before.texts)
    assert([...after.texts, ...copies].includes(text), `the user's edit ${text} is lost`);
  for (const commit of before.commits) assert(after.commits.includes(commit), `the user's commit ${commit} is lost`);
}

/** Every pushed tag holds its own version and one section for it, and every package is built from its tag. */
export async function assertExact({ box, registry, name, transcript }: World): Promise<void> {
  // Starting after a build that never finished is the user's own choice to publish what is there.
  const isBuildLeftOut = /update-files:build\s+skipped/.test(transcript);
  const tags = box.remoteGit('tag').split('\n');
  for (const tag of tags.filter((one) => one !== 'v1.0.0')) {
    assert.equal(
      `v${JSON.parse(box.remoteGit('show', `${tag}:package.json`)).version}`,
      tag,
      'a tag holds another version',
    );
    const sections = box.remoteGit('show', `${tag}:CHANGELOG.md`).match(new RegExp(`^## \\W*${tag.slice(1)}\\b`, 'gm'));
    assert.equal(sections?.length, 1, `the changelog of ${tag} has not one section for it`);
  }
  for (const [version, { dist }] of Object.entries<any>((await registry.packument(name)).versions)) {
    const reply = await fetch(new URL(new URL(dist.tarball).pathname, registry.behind.url), {
      headers: { connection: 'close' },
    });
    const files = new Map(
      parseTar(new Uint8Array(gunzipSync(await reply.arrayBuffer()))).map((file) => [file.name, file.text]),
    );
    const sources = [...files.keys()].filter((path) => path.startsWith('package/src/')).sort();
    const packed = sources.map((path) => files.get(path)).join('');
    assert.equal(JSON.parse(files.get('package/package.json')!).version, version);
    if (!isBuildLeftOut)
      assert.equal(files.get('package/dist/index.js'), packed, `${version} holds the build of other sources`);
    if (!tags.includes(`v${version}`)) continue;
    const tagged = box.remoteGit('ls-tree', '-r', '--name-only', `v${version}`, 'src').split('\n');
    assert.equal(
      packed.trim(),
      box.remoteGit('show', ...tagged.map((path) => `v${version}:${path}`)),
      `${version} is not built from its tag`,
    );
  }
}

/** A run that says that a release is done has pushed its tag and uploaded its package. */
export async function assertTrueSuccess({ box, registry, name }: World, output: string): Promise<void> {
  const version = output.match(/^Release (\S+) is done/m)?.[1];
  // What the user had left out is not owed.
  if (
    !version ||
    /skipped|before the starting mark/.test(
      output
        .split(/^\[\d+\/\d+\] publish:/m)
        .slice(1)
        .join(),
    )
  )
    return;
  assert(box.remoteGit('tag').split('\n').includes(`v${version}`), `${version} is done and has no tag`);
  assert((await registry.versions(name)).includes(version), `${version} is done and not on the registry`);
}

function textsIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .flatMap((entry) => readFileSync(join(entry.parentPath, entry.name), 'utf8').match(/work-\d+-end/g) ?? []);
}
