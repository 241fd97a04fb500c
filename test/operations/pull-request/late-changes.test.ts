import { expect, test } from 'vitest';
import { commitOnRemote, mergeOnRemote } from '../../support/forges/merge.ts';
import type { Sandbox } from '../../support/sandbox.ts';
import { exits } from '../../support/testing.ts';
import { onBranch, plainProject, runOnPush, taggedCommit } from './project.ts';

async function mergeAfter(box: Sandbox, message: string, files = {}): Promise<string> {
  await runOnPush(box);
  commitOnRemote(box, 'main', message, files);
  return mergeOnRemote(box, 'merge');
}

test('a breaking change that lands just before the merge is not published as a minor, and a revert leads on', async () => {
  const box = await plainProject();
  await mergeAfter(box, 'feat!: drop it');
  const { output } = await runOnPush(box, 2);
  expect([output, box.remoteGit('tag')]).toEqual([expect.stringContaining('"feat!: drop it"'), 'v1.0.0']);
  box.git(.../`git (revert [^`]+)`/.exec(output.replace(/\s+/g, ' '))![1]!.split(' '), '--no-edit');
  box.git('push', '--quiet');
  await runOnPush(box);
  expect(onBranch(box, 'CHANGELOG.md')).toContain('## 2.0.0');
});

test('a late change file that calls for a major stops it too, until the version is named', async () => {
  const box = await plainProject(['changesets'], { '.changeset/one.md': '---\napp: minor\n---\n\nOne\n' });
  const merged = await mergeAfter(box, 'Drop it', { '.changeset/drop.md': '---\napp: major\n---\n\nDropped\n' });
  expect((await runOnPush(box, 2)).output).toContain('.changeset/drop.md');
  await exits(0, box.foundry('release 1.1.0 --pr'));
  expect(taggedCommit(box, 'v1.1.0')).toBe(merged);
});
