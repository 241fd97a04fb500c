import { stepContext } from '../../engine/context.ts';
import type { Journal } from '../../engine/journal.ts';
import type { JournalRecord } from '../../engine/record.ts';
import { RELEASE_COMMIT, releaseCommit } from '../../plugins/facts.ts';
import { STAGING, type Staging } from '../../plugins/git/undo.ts';
import { tagsOf } from '../../plugins/target.ts';
import { commandFailed } from '../../system/command.ts';
import { findCommitByMessage } from '../../system/git/find-commit.ts';
import { findTags, shortCommit } from '../../system/git/refs.ts';
import { networkOptions } from '../../system/git/remote.ts';
import type { Repository } from '../../system/git/repository.ts';
import { mask } from '../../system/secrets.ts';
import type { PlannedStep } from '../plan.ts';
import { isGitCommit } from '../plan.ts';
import { gitOptionsOf } from '../setup.ts';
import { audienceOf, type Workshop } from '../steps/workshop.ts';
import { REMOTE_URL } from './drift.ts';

/** Brings the journal in line with what has happened since the last run, so that lost work is done again. */
export async function realign(workshop: Workshop, journal: Journal, { force }: { force: boolean }): Promise<void> {
  const { repository, remote } = workshop.site.project;
  const commit = releaseCommit(journal.progress);
  if (force && remote) await journal.write({ type: 'fact', key: REMOTE_URL, value: mask(remote.url) });
  if (!commit || !repository) return reopenLostEdits(workshop, journal);
  if (force) {
    await adoptRewrittenCommit(workshop, repository, journal, commit);
    await journal.write(
      ...reopen(
        workshop.plan.steps.filter(({ confirmedAtEnd }) => confirmedAtEnd),
        journal,
      ),
    );
  }
  await restoreTags(workshop, repository, journal);
}

export function reopen(steps: readonly PlannedStep[], { progress }: Pick<Journal, 'progress'>): JournalRecord[] {
  return steps.filter(({ mark }) => progress.of(mark).state === 'done').map(({ mark }) => ({ type: 'reset', mark }));
}

export async function runGit({ commands }: Workshop, { git }: Repository, args: readonly string[]): Promise<void> {
  const finished = await commands.run(git.command(args, networkOptions()));
  if (finished.exitCode !== 0) throw commandFailed({ file: 'git', args }, finished);
}

/** A `git stash` or `git restore` before the release commit exists takes the version bump with it. */
async function reopenLostEdits(workshop: Workshop, journal: Journal): Promise<void> {
  for (const step of workshop.plan.steps) {
    if (!step.edits || journal.progress.of(step.mark).state !== 'done') continue;
    const context = stepContext(step.mark, journal, journal.progress.answers, audienceOf(workshop.surroundings));
    const verdict = await step.isDone?.(workshop.extend(context)).catch(() => undefined);
    if (verdict?.state !== 'done') await journal.write(...reopen([step], journal));
  }
}

/** After a rebase, an amend or a moved tag, another commit is the release's, unless the old one is public. */
async function adoptRewrittenCommit(
  workshop: Workshop,
  repository: Repository,
  journal: Journal,
  commit: string,
): Promise<void> {
  const { git, head } = repository;
  const tags = tagsOf(workshop.plan.release.targets);
  const there = await refsThere(workshop);
  if (!head || tags.some((tag) => there?.get(`refs/tags/${tag}`) === commit)) return;
  const here = await findTags(git, tags);
  const retagged = [...here.values()].find((at) => at !== commit);
  const parent = journal.progress.recall<Staging>(STAGING)?.parent;
  const rewritten = (await git.isAncestor(commit, head))
    ? undefined
    : await findCommitByMessage(git, parent, workshop.plan.release.message);
  const adopted = retagged ?? rewritten;
  if (!adopted) return;
  const stale = [...here].filter(([, at]) => at === commit).map(([tag]) => tag);
  if (stale.length > 0) await runGit(workshop, repository, ['tag', '--delete', ...stale]);
  await journal.write({ type: 'fact', key: RELEASE_COMMIT, value: adopted }, ...reopen(commitSteps(workshop), journal));
  workshop.surroundings.emit({ type: 'note', text: `The release commit is now ${shortCommit(adopted)}.` });
}

/** Tags that this clone lacks are fetched where the remote has them, and else made again. */
async function restoreTags(workshop: Workshop, repository: Repository, journal: Journal): Promise<void> {
  const tags = tagsOf(workshop.plan.release.targets);
  const here = await findTags(repository.git, tags);
  const missing = tags.filter((tag) => !here.has(tag));
  if (missing.length === 0) return;
  const there = await refsThere(workshop);
  const pushed = missing
    .map((tag) => `refs/tags/${tag}`)
    .filter((ref) => there?.get(ref) === releaseCommit(journal.progress));
  const address = await workshop.site.project.remote?.address();
  if (address && pushed.length > 0) {
    await runGit(workshop, repository, [
      'fetch',
      '--quiet',
      '--no-tags',
      address,
      ...pushed.map((ref) => `${ref}:${ref}`),
    ]);
  }
  if (pushed.length < missing.length) await journal.write(...reopen(commitSteps(workshop), journal));
}

async function refsThere({ site }: Workshop): Promise<ReadonlyMap<string, string> | undefined> {
  return gitOptionsOf(site.setup)?.push ? site.project.remote?.refsAtStart() : undefined;
}

function commitSteps({ plan }: Workshop): PlannedStep[] {
  return plan.steps.filter(isGitCommit);
}
