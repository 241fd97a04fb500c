import { fillTemplate } from '../../config/template.ts';
import { planStaging, STAGING, stageAndCommit } from '../../git/commit.ts';
import { shortCommit } from '../../git/refs.ts';
import { readWorkingTree } from '../../git/status.ts';
import { inspectTags } from '../../git/tags.ts';
import { Problem } from '../../system/problem.ts';
import { listSome } from '../../system/words.ts';
import { CREATED_FILES, RELEASE_COMMIT, releaseCommit } from '../kit/facts.ts';
import type { ActionStep, WorkContext } from '../kit/plugin.ts';
import { change } from './change.ts';
import type { GitContext } from './context.ts';
import { ensureTags, makeTags, tagConflict } from './tags.ts';

/** The core finds a commit that a killed run made, and takes the commit and its tags back. */
export function commitStep(gitContext: () => GitContext): ActionStep {
  return {
    phase: 'commit',
    title: 'commit and tag',
    destination: async () => `on ${gitContext().release.branch ?? 'a detached HEAD'}${tagged(gitContext())}`,
    async run(context) {
      const earlier = releaseCommit(context);
      const commit = earlier ?? (await makeCommit(gitContext(), context));
      // A new commit has no tags yet, and git refuses to move one that is elsewhere.
      await (!earlier && gitContext().options.commit ? makeTags : ensureTags)(gitContext(), context, commit);
      return shortCommit(commit) + tagged(gitContext());
    },
    async isDone(context) {
      const commit = releaseCommit(context);
      const { missing, foreign } = await inspectTags(gitContext().repository.git, gitContext().tags, commit);
      if (foreign) return { state: 'conflict', ...tagConflict(foreign, commit) };
      return commit && missing.length === 0
        ? { state: 'done', summary: shortCommit(commit) + tagged(gitContext()) }
        : { state: 'not-done' };
    },
  };
}

function tagged({ tags }: GitContext): string {
  return tags.length === 0 ? '' : `, tagged ${listSome(tags)}`;
}

async function makeCommit(gitContext: GitContext, context: WorkContext): Promise<string> {
  const { repository, options, release } = gitContext;
  if (options.commit) {
    const pathspecs = [options.add ?? []].flat().map((pattern) => fillTemplate(pattern, { version: release.version }));
    const staging = await planStaging(repository, context.recall<string[]>(CREATED_FILES) ?? [], pathspecs);
    await context.remember(STAGING, staging);
    await stageAndCommit((args) => change(gitContext, context, args), staging, release.message, options.sign);
  }
  const { head, untracked } = await readWorkingTree(repository.git, { untracked: true });
  if (!/^[0-9a-f]+$/.test(head)) throw new Problem('there is no commit to tag', { advice: 'Make a first commit.' });
  await context.remember(RELEASE_COMMIT, head);
  if (untracked.length > 0) context.note(`New files that are not in the release commit: ${listSome(untracked)}`);
  return head;
}
