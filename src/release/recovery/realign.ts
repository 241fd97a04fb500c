import { stepContext } from '../../engine/context.ts';
import type { Journal } from '../../engine/journal.ts';
import type { JournalRecord } from '../../engine/record.ts';
import { findCommitByMessage } from '../../git/find-commit.ts';
import { findTags, shortCommit } from '../../git/refs.ts';
import { networkOptions } from '../../git/remote.ts';
import type { Repository } from '../../git/repository.ts';
import { STAGING, type Staging } from '../../plugins/git/undo.ts';
import { RELEASE_COMMIT, releaseCommit } from '../../plugins/kit/facts.ts';
import { commandFailed } from '../../system/command.ts';
import { mask } from '../../system/secrets.ts';
import { tagsOf } from '../../versioning/target.ts';
import { isCommitStep, type PlannedStep } from '../plan/planned-step.ts';
import { type ReleaseRun, stepIoOf } from '../run/release-run.ts';
import { REMOTE_URL } from './drift.ts';

/** Brings the journal in line with what has happened since the last run, so that lost work is done again. */
export async function realign(run: ReleaseRun, journal: Journal, { force }: { force: boolean }): Promise<void> {
  const { repository, remote } = run.loaded.project;
  const commit = releaseCommit(journal.progress);
  if (force && remote) await journal.write({ type: 'fact', key: REMOTE_URL, value: mask(remote.url) });
  if (!commit || !repository) return reopenLostEdits(run, journal);
  if (force) {
    await adoptRewrittenCommit(run, repository, journal, commit);
    await journal.write(
      ...reopen(
        run.plan.steps.filter(({ confirmedAtEnd }) => confirmedAtEnd),
        journal,
      ),
    );
  }
  await restoreTags(run, repository, journal);
}

export function reopen(steps: readonly PlannedStep[], { progress }: Pick<Journal, 'progress'>): JournalRecord[] {
  return steps.filter(({ mark }) => progress.of(mark).state === 'done').map(({ mark }) => ({ type: 'reset', mark }));
}

export async function runGit({ commands }: ReleaseRun, { git }: Repository, args: readonly string[]): Promise<void> {
  const finished = await commands.run(git.command(args, networkOptions()));
  if (finished.exitCode !== 0) throw commandFailed({ file: 'git', args }, finished);
}

/** A `git stash` or `git restore` before the release commit exists takes the version bump with it. */
async function reopenLostEdits(run: ReleaseRun, journal: Journal): Promise<void> {
  for (const step of run.plan.steps) {
    if (!step.edits || journal.progress.of(step.mark).state !== 'done') continue;
    const context = stepContext(step.mark, journal, journal.progress.answers, stepIoOf(run.io));
    const verdict = await step.isDone?.(run.extend(context)).catch(() => undefined);
    if (verdict?.state !== 'done') await journal.write(...reopen([step], journal));
  }
}

/** After a rebase, an amend or a moved tag, another commit is the release's, unless the old one is public. */
async function adoptRewrittenCommit(
  run: ReleaseRun,
  repository: Repository,
  journal: Journal,
  commit: string,
): Promise<void> {
  const { git, head } = repository;
  const tags = tagsOf(run.plan.release.targets);
  const there = await refsThere(run);
  if (!head || tags.some((tag) => there?.get(`refs/tags/${tag}`) === commit)) return;
  const here = await findTags(git, tags);
  const retagged = [...here.values()].find((at) => at !== commit);
  const parent = journal.progress.recall<Staging>(STAGING)?.parent;
  const rewritten = (await git.isAncestor(commit, head))
    ? undefined
    : await findCommitByMessage(git, parent, run.plan.release.message);
  const adopted = retagged ?? rewritten;
  if (!adopted) return;
  const stale = [...here].filter(([, at]) => at === commit).map(([tag]) => tag);
  if (stale.length > 0) await runGit(run, repository, ['tag', '--delete', ...stale]);
  await journal.write({ type: 'fact', key: RELEASE_COMMIT, value: adopted }, ...reopen(commitSteps(run), journal));
  run.io.emit({ type: 'note', text: `The release commit is now ${shortCommit(adopted)}.` });
}

/** Tags that this clone lacks are fetched where the remote has them, and else made again. */
async function restoreTags(run: ReleaseRun, repository: Repository, journal: Journal): Promise<void> {
  const tags = tagsOf(run.plan.release.targets);
  const here = await findTags(repository.git, tags);
  const missing = tags.filter((tag) => !here.has(tag));
  if (missing.length === 0) return;
  const there = await refsThere(run);
  const pushed = missing
    .map((tag) => `refs/tags/${tag}`)
    .filter((ref) => there?.get(ref) === releaseCommit(journal.progress));
  const address = await run.loaded.project.remote?.address();
  if (address && pushed.length > 0) {
    await runGit(run, repository, ['fetch', '--quiet', '--no-tags', address, ...pushed.map((ref) => `${ref}:${ref}`)]);
  }
  if (pushed.length < missing.length) await journal.write(...reopen(commitSteps(run), journal));
}

async function refsThere({ loaded }: ReleaseRun): Promise<ReadonlyMap<string, string> | undefined> {
  return loaded.config.git?.push ? loaded.project.remote?.refsAtStart() : undefined;
}

function commitSteps({ plan }: ReleaseRun): PlannedStep[] {
  return plan.steps.filter(isCommitStep);
}
