import type { JournalRecord } from '../../engine/record.ts';
import { commitsAfter, STAGING, type Staging, wasMadeHere } from '../../git/commit.ts';
import { findTags } from '../../git/refs.ts';
import { RELEASE_COMMIT, releaseCommit } from '../../plugins/kit/facts.ts';
import { tagsOf } from '../../versioning/target.ts';
import { recordedChanges } from '../journal/file-changes.ts';
import { isCommitStep } from '../plan/planned-step.ts';
import type { ReleaseRun } from '../run/release-run.ts';
import { requireVersionAt } from '../run/version-guard.ts';
import { findSourceChanges } from './source-changes.ts';
import { lacksChange } from './undo-changes.ts';

/** The commit that a killed run made and did not live to journal. */
export async function unrecordedCommitRecords(run: ReleaseRun): Promise<JournalRecord[]> {
  const step = run.plan.steps.find(isCommitStep);
  const wasCutOff = step && ['started', 'interrupted'].includes(run.progress.of(step.mark).state);
  const commit = wasCutOff && !releaseCommit(run.progress) ? await findOwnCommit(run) : undefined;
  return commit ? [{ type: 'fact', key: RELEASE_COMMIT, value: commit }] : [];
}

/** The commit in HEAD's history that this release made, although a rebase or an amend may have rewritten it. */
export async function findOwnCommit(run: ReleaseRun): Promise<string | undefined> {
  const { repository } = run.session.project;
  const staging = run.progress.recall<Staging>(STAGING);
  if (!repository || !staging) return undefined;
  const noted = releaseCommit(run.progress);
  const commits = await commitsAfter(repository.git, staging.parent);
  if (commits.some(({ hash }) => hash === noted)) return noted;
  const subject =
    run.plan.release.message
      .trim()
      .split(/\n\s*\n/)[0]
      ?.replace(/\s*\n\s*/g, ' ') ?? '';
  for (const commit of commits.filter((one) => one.subject.includes(subject))) {
    // A hook may add to the message, but so may a user who names the release in a commit of their own.
    const isNamed = commit.subject === subject || (await holdsOnlyTheRelease(run, commit.hash));
    if (isNamed && (await holdsEdits(run, commit.hash)) && (await wasMadeHere(repository.git, commit.hash)))
      return commit.hash;
  }
  return undefined;
}

/** A release commit that the user made by hand in this clone: it has the tag, or holds the release's edits and no more. */
export async function findHandMadeCommit(run: ReleaseRun): Promise<{ commit: string; isAsBuilt: boolean } | undefined> {
  const { project, config } = run.session;
  const { repository, remote } = project;
  const noted = releaseCommit(run.progress);
  if (!repository?.head || !config.git?.commit) return undefined;
  const tags = tagsOf(run.plan.release.targets);
  const [here, there] = await Promise.all([
    findTags(repository.git, tags),
    config.git.push ? remote?.refsAtStart() : undefined,
  ]);
  const tagged = [...new Set(tags.flatMap((tag) => there?.get(`refs/tags/${tag}`) ?? here.get(tag) ?? []))];
  const commit = tagged[0] ?? repository.head;
  if (tagged.length > 1 || commit === noted || commit === run.plan.release.head) return undefined;
  const isAsBuilt = await holdsOnlyTheRelease(run, commit);
  const hasEdits = editSteps(run).some(({ mark }) => recordedChanges(run.progress, mark).length > 0);
  const isEdited = editSteps(run).every(({ mark }) => run.progress.isSettled(mark));
  if (tagged.length === 0 && (noted || !isAsBuilt || !hasEdits || !isEdited)) return undefined;
  if (!(await wasMadeHere(repository.git, commit)) || !(await holdsEdits(run, commit))) return undefined;
  const holdsVersion =
    isEdited ||
    (await requireVersionAt(run, commit).then(
      () => true,
      () => false,
    ));
  return holdsVersion ? { commit, isAsBuilt } : undefined;
}

function editSteps({ plan }: ReleaseRun): ReleaseRun['plan']['steps'] {
  return plan.steps.filter(({ edits }) => edits);
}

async function holdsEdits(run: ReleaseRun, commit: string): Promise<boolean> {
  for (const change of editSteps(run).flatMap(({ mark }) => recordedChanges(run.progress, mark)))
    if (await lacksChange(run, commit, change)) return false;
  return true;
}

/** It is HEAD, and the files are just what the finished steps left. */
async function holdsOnlyTheRelease(run: ReleaseRun, commit: string): Promise<boolean> {
  return commit === run.session.project.repository?.head && !(await findSourceChanges(run))?.files.length;
}
