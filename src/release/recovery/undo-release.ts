import { isPublicMark } from '../../config/phases.ts';
import type { Undone } from '../../engine/step.ts';
import { type UndoneStep, undoSteps } from '../../engine/undo.ts';
import { isOnAnyRemoteBranch, STAGING } from '../../git/commit.ts';
import { shortCommit } from '../../git/refs.ts';
import { releaseCommit } from '../../plugins/kit/facts.ts';
import { toProblem } from '../../system/problem.ts';
import { listSome } from '../../system/words.ts';
import { tagsOf } from '../../versioning/target.ts';
import { recordedChanges } from '../journal/file-changes.ts';
import { RevertedFiles } from '../journal/reverted-files.ts';
import { isBuildStep, isCommitStep, type PlannedStep } from '../plan/planned-step.ts';
import type { ReleaseRun } from '../run/release-run.ts';
import { findPushedRelease } from './exposure.ts';
import { restoreCommittedChanges, type UndoResult, undoChange } from './undo-changes.ts';
import { deleteReleaseTags, removeReleaseCommit } from './undo-commit.ts';

/** What `undoRelease` would take back and what would stay, a line each. */
export async function describeUndo(run: ReleaseRun): Promise<string[]> {
  const { plan, progress } = run;
  const commit = releaseCommit(progress);
  const pushed = await pushedOrAssumed(run, () => undefined);
  const tags = tagsOf(plan.release.targets).filter((tag) => !pushed.tags.includes(tag));
  const paths = new Set(plan.steps.flatMap(({ mark }) => recordedChanges(progress, mark).map(({ path }) => path)));
  const undone = [
    commit && tags.length > 0 && `the tag ${listSome(tags)}`,
    commit &&
      !pushed.isPublic &&
      progress.recall(STAGING) &&
      `the commit ${shortCommit(commit)}, unless yours are on top of it`,
    paths.size > 0 && !pushed.isPublic && `the edits to ${listSome([...paths])}`,
  ];
  const staying = plan.steps
    .filter(
      ({ mark, question, entry }) =>
        isPublicMark(mark) && !question && !entry.plugin.gitSettings && progress.of(mark).attempted,
    )
    .map(({ mark }) => (progress.of(mark).state === 'done' ? mark : `whatever ${mark} got out`));
  const stays = [
    commit && pushed.isPublic && listSome([`the commit ${shortCommit(commit)}`, ...pushed.tags]),
    ...staying,
  ];
  return [
    `An abort undoes: ${undone.filter(Boolean).join('; ') || 'nothing'}.`,
    `What stays public: ${stays.filter(Boolean).join('; ') || 'nothing'}.`,
  ];
}

/** Takes back what is still local, last first, and says where the copies of reverted files are. It can be run again. */
export async function undoRelease(run: ReleaseRun): Promise<{ steps: UndoneStep[]; copies: string | undefined }> {
  const reverted = new RevertedFiles(run.session, `abort-${run.progress.beganAt}`);
  const undoable = run.plan.steps.map((step) => {
    if (isCommitStep(step)) return { ...step, undo: () => undoCommit(run) };
    if (step.packing) return { ...step, undo: async (): Promise<Undone> => ({ state: 'untouched' }) };
    return step.edits || (isBuildStep(step) && run.session.project.repository)
      ? { ...step, undo: () => undoEdits(run, step, reverted) }
      : step;
  });
  const steps = await undoSteps(undoable, run.openJournal(), (mark) => run.contextOf(mark));
  await restoreCommittedChanges(run, reverted);
  return { steps, copies: reverted.folder };
}

async function undoEdits(run: ReleaseRun, step: PlannedStep, reverted: RevertedFiles): Promise<Undone> {
  const results = new Map<string, UndoResult>();
  for (const change of recordedChanges(run.progress, step.mark).toReversed())
    results.set(change.path, await undoChange(run, change, reverted));
  if (results.size === 0)
    return step.edits ? { state: 'untouched' } : { state: 'stays', summary: 'whatever it wrote outside tracked files' };
  const told = (wanted: UndoResult, words: (paths: string) => string): string[] => {
    const paths = [...results].filter(([, result]) => result === wanted).map(([path]) => path);
    return paths.length > 0 ? [words(listSome(paths.toReversed()))] : [];
  };
  const staying = [
    ...told('committed', (paths) => `${paths}: in a commit that stays`),
    ...told('overlapped', (paths) => `${paths}: edited since in the same place, so left for you`),
  ];
  const summary = [...told('reversed', (paths) => `restored ${paths}`), ...staying].join('; ');
  return { state: staying.length > 0 ? 'stays' : 'undone', summary };
}

async function undoCommit(run: ReleaseRun): Promise<Undone> {
  const { repository, remote } = run.session.project;
  const commit = releaseCommit(run.progress);
  if (!repository) return { state: 'untouched' };
  const pushed = await pushedOrAssumed(run, (text) => run.session.io.emit({ type: 'warning', text }));
  await deleteReleaseTags(run, repository, pushed.tags);
  if (commit && pushed.isPublic)
    return { state: 'stays', summary: `${listSome([shortCommit(commit), ...pushed.tags])}, on ${remote?.name}` };
  const kept = await removeReleaseCommit(run, repository);
  if (!commit) return { state: 'untouched' };
  const tags = tagsOf(run.plan.release.targets);
  const removedTags = tags.length > 0 ? `the tag ${listSome(tags)}` : 'no tag';
  if (!run.progress.recall(STAGING)) return { state: 'undone', summary: `removed ${removedTags}` };
  if (!kept) return { state: 'undone', summary: `removed the commit ${shortCommit(commit)} and ${removedTags}` };
  return {
    state: 'stays',
    summary: `removed ${removedTags}, but kept the commit, as your work builds on it: \`git revert ${shortCommit(kept)}\` takes it back`,
  };
}

/** Where the remote cannot be asked, what this clone last saw of it decides. */
async function pushedOrAssumed(
  run: ReleaseRun,
  warn: (text: string) => void,
): Promise<{ isPublic: boolean; tags: string[] }> {
  const { repository, remote } = run.session.project;
  try {
    return await findPushedRelease(run);
  } catch (error) {
    warn(`${remote?.name} could not be asked, so it may have the release commit: ${toProblem(error).message}`);
    const commit = releaseCommit(run.progress);
    const isPublic = Boolean(repository && commit && (await isOnAnyRemoteBranch(repository.git, commit)));
    return { isPublic, tags: isPublic ? tagsOf(run.plan.release.targets) : [] };
  }
}
