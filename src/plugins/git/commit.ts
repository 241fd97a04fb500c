import { posix } from 'node:path';
import { fillTemplate } from '../../config/template.ts';
import { findCommitByMessage } from '../../git/find-commit.ts';
import { shortCommit } from '../../git/refs.ts';
import { readWorkingTree } from '../../git/status.ts';
import { Problem } from '../../system/problem.ts';
import { listSome } from '../../system/words.ts';
import { CREATED_FILES, RELEASE_COMMIT, releaseCommit } from '../kit/facts.ts';
import type { ActionStep, WorkContext } from '../kit/plugin.ts';
import { change } from './change.ts';
import type { GitContext } from './context.ts';
import { ensureTags, inspectTags, makeTags, tagConflict } from './tags.ts';
import { STAGING, type Staging, undoCommit } from './undo.ts';

export function commitStep(gitContext: () => GitContext): ActionStep {
  return {
    phase: 'commit',
    title: 'commit and tag',
    destination: async () => `on ${gitContext().release.branch ?? 'a detached HEAD'}${tagged(gitContext())}`,
    async run(context) {
      const earlier = await madeCommit(gitContext(), context);
      const commit = earlier ?? (await makeCommit(gitContext(), context));
      // A new commit has no tags yet, and git refuses to move one that is elsewhere.
      await (!earlier && gitContext().options.commit ? makeTags : ensureTags)(gitContext(), context, commit);
      return shortCommit(commit) + tagged(gitContext());
    },
    async isDone(context) {
      const commit = await madeCommit(gitContext(), context);
      const { missing, foreign } = await inspectTags(gitContext(), commit);
      if (foreign) return { state: 'conflict', ...tagConflict(foreign, commit) };
      return commit && missing.length === 0
        ? { state: 'done', summary: shortCommit(commit) + tagged(gitContext()) }
        : { state: 'not-done' };
    },
    undo: async (context) => undoCommit(gitContext(), context, await madeCommit(gitContext(), context)),
  };
}

function tagged({ tags }: GitContext): string {
  return tags.length === 0 ? '' : `, tagged ${listSome(tags)}`;
}

/** The release commit, also where a crash came between making it and noting it. */
async function madeCommit({ repository, release }: GitContext, context: WorkContext): Promise<string | undefined> {
  const staging = context.recall<Staging>(STAGING);
  const noted = releaseCommit(context);
  if (noted || !staging) return noted;
  const found = await findCommitByMessage(repository.git, staging.parent, release.message);
  if (found) await context.remember(RELEASE_COMMIT, found);
  return found;
}

async function makeCommit(gitContext: GitContext, context: WorkContext): Promise<string> {
  const { git } = gitContext.repository;
  if (gitContext.options.commit) {
    await stage(gitContext, context);
    const signing =
      gitContext.options.sign === undefined ? [] : [gitContext.options.sign ? '--gpg-sign' : '--no-gpg-sign'];
    await change(gitContext, context, [
      'commit',
      '--quiet',
      '--allow-empty',
      '--cleanup=whitespace',
      ...signing,
      '-m',
      gitContext.release.message,
    ]);
  }
  const { head, untracked } = await readWorkingTree(git, { untracked: true });
  if (!/^[0-9a-f]+$/.test(head)) throw new Problem('there is no commit to tag', { advice: 'Make a first commit.' });
  await context.remember(RELEASE_COMMIT, head);
  if (untracked.length > 0) context.note(`New files that are not in the release commit: ${listSome(untracked)}`);
  return head;
}

async function stage(gitContext: GitContext, context: WorkContext): Promise<void> {
  const { repository, options, release } = gitContext;
  const created = context.recall<string[]>(CREATED_FILES) ?? [];
  const { head, edited, untracked } = await readWorkingTree(repository.git, { untracked: created.length > 0 });
  // One that git ignores, or already tracks, is not among the untracked.
  const isNew = (path: string): boolean =>
    untracked.some((other) => other === path || (other.endsWith('/') && path.startsWith(other)));
  const fresh = created.filter((path) => isNew(posix.join(repository.prefix, path))).map((path) => `:(literal)${path}`);
  const added = [
    ...fresh,
    ...[options.add ?? []].flat().map((pattern) => fillTemplate(pattern, { version: release.version })),
  ];
  const staging: Staging = { parent: /^[0-9a-f]+$/.test(head) ? head : undefined, edited, added };
  await context.remember(STAGING, staging);
  // Not `commit --all`, which holds the index lock for as long as the hooks run.
  if (edited.length > 0) await change(gitContext, context, ['add', '--update', '--', ':/']);
  if (added.length > 0) await change(gitContext, context, ['add', '--', ...added]);
}
