import { join } from 'node:path';
import { changesFile } from '../../edits/file-edit.ts';
import { conditionHolds } from '../../engine/schedule.ts';
import type { StepContext } from '../../engine/step.ts';
import { shortCommit } from '../../git/refs.ts';
import { RELEASE_COMMIT, releaseCommit } from '../../plugins/kit/facts.ts';
import { quoteWord } from '../../system/command.ts';
import { pathFrom } from '../../system/paths.ts';
import { Problem } from '../../system/problem.ts';
import { listSome } from '../../system/words.ts';
import { VERIFIED_COMMIT } from '../journal/recovery-facts.ts';
import type { PlannedStep } from '../plan/planned-step.ts';
import type { ReleaseRun } from './release-run.ts';
import { filesDifferingFrom } from './tree-guard.ts';

/** The edit steps that write the version. One whose `when` does not hold is not part of this release. */
export function versionSteps({ plan, progress }: ReleaseRun): PlannedStep[] {
  return plan.steps.filter(
    (step) =>
      step.edits &&
      (step.entry.plugin.currentVersions || step.entry.plugin.packages) &&
      conditionHolds(step, progress.answers),
  );
}

/** Refuses files that lack the release's version. No flag gets past it. */
export async function requireVersionInFiles(run: ReleaseRun, steps = versionSteps(run)): Promise<void> {
  const { directory } = run.session.project;
  const edits = await Promise.all(
    steps.map(({ edits }) => edits?.({ notes: (target) => run.notes.draft(target) }) ?? []),
  );
  const unedited = edits
    .flat()
    .filter(changesFile)
    .map(({ path }) => path);
  const wrong = await versionFilesAmong(run, steps, unedited);
  if (wrong.length === 0) return;
  throw new Problem(
    `the version ${run.plan.release.version} is not in ${listSome(wrong.map((path) => pathFrom(directory, path)))}`,
    {
      advice: versionAdvice(
        run,
        steps.filter((_step, index) => edits[index]?.some(({ path }) => wrong.includes(path))),
      ),
    },
  );
}

function versionAdvice({ plan, progress }: ReleaseRun, steps: readonly PlannedStep[]): string {
  const rule = `No --from or --skip may leave out ${listSome(steps.map(({ mark }) => mark))}.`;
  // Going back to the version's own step would leave out the ones before it, such as the changelog's.
  const isOwed = (step: PlannedStep): boolean =>
    step.phase === 'update-files' &&
    (!progress.isSettled(step.mark) || progress.of(step.mark).skippedBecause === 'before-start');
  const first = plan.steps.find((step) => steps.includes(step) || isOwed(step));
  return progress.steps.length > 0
    ? `${rule} Run \`foundry resume ${quoteWord(first?.mark ?? '')}\`.`
    : `${rule} To fill in a release that is tagged, check its tag out first.`;
}

/** Refuses to pack or publish a commit that lacks the version. Where the commit step was left out, HEAD stands in. */
export async function requireVersionInCommit(
  run: ReleaseRun,
  journal: Pick<StepContext, 'recall' | 'remember'>,
): Promise<void> {
  const noted = releaseCommit(journal);
  const commit = noted ?? (await run.session.project.repository?.git.commitOf('HEAD'));
  if (!commit || journal.recall(VERIFIED_COMMIT) === commit) return;
  await requireVersionAt(run, commit);
  if (!noted) await journal.remember(RELEASE_COMMIT, commit);
  await journal.remember(VERIFIED_COMMIT, commit);
}

/** The files hold the version, and are as the commit has them. */
export async function requireVersionAt(run: ReleaseRun, commit: string, steps = versionSteps(run)): Promise<void> {
  const { session, plan } = run;
  const { repository, directory } = session.project;
  if (!repository || steps.length === 0) return;
  const [{ files }] = await Promise.all([filesDifferingFrom(commit, session), requireVersionInFiles(run, steps)]);
  const uncommitted = await versionFilesAmong(
    run,
    steps,
    files.map((path) => join(repository.root, path)),
  );
  if (uncommitted.length === 0) return;
  const names = listSome(uncommitted.map((path) => pathFrom(directory, path)));
  throw new Problem(
    `the commit ${shortCommit(commit)} lacks the version ${plan.release.version}: it is not committed in ${names}`,
    {
      advice: 'Run `foundry resume commit`, which makes the release commit first.',
    },
  );
}

/** A lock file that lags is no other version. */
async function versionFilesAmong(
  { session: { project } }: ReleaseRun,
  steps: readonly PlannedStep[],
  paths: readonly string[],
): Promise<string[]> {
  if (paths.length === 0) return [];
  const lists = await Promise.all(
    steps.map(async ({ entry: { plugin, options } }) => [
      ...((await plugin.currentVersions?.(options, project)) ?? []).map(({ file }) => file),
      ...((await plugin.packages?.(options, project))?.packages ?? []).map(({ versionFile }) => versionFile),
    ]),
  );
  const versionFiles = new Set(lists.flat().map((file) => join(project.directory, file)));
  return paths.filter((path) => versionFiles.has(path));
}
