import type { JournalRecord } from '../../engine/record.ts';
import { gitLine } from '../../git/command-line.ts';
import { STAGING } from '../../git/commit.ts';
import { findTags, shortCommit } from '../../git/refs.ts';
import { RELEASE_COMMIT, releaseCommit } from '../../plugins/kit/facts.ts';
import { Problem } from '../../system/problem.ts';
import { CHECKS_PENDING } from '../journal/recovery-facts.ts';
import { isBuildStep, isCommitStep } from '../plan/planned-step.ts';
import { checksumsFact } from '../run/pack/artifact-store.ts';
import type { ReleaseRun } from '../run/release-run.ts';
import { findPublicSteps } from './exposure.ts';
import { fact, rerunRecords } from './prepare-again.ts';
import { findHandMadeCommit } from './release-commit.ts';

/** The records that make a commit and tag of the user's the release's, where they hold its edits. */
export async function adoptHandMadeCommit(
  run: ReleaseRun,
): Promise<{ records: JournalRecord[]; explanation: string[] }> {
  const { plan, progress } = run;
  const found = await findHandMadeCommit(run);
  if (!found || (await findPublicSteps(run)).exposure !== 'nothing') return { records: [], explanation: [] };
  const packs = found.isAsBuilt && !releaseCommit(progress) ? [] : plan.steps.filter(({ packing }) => packing);
  const builds = found.isAsBuilt ? [] : plan.steps.filter(isBuildStep);
  const unedited = plan.steps.filter(({ mark, edits }) => edits && !progress.isSettled(mark));
  return {
    records: [
      fact(RELEASE_COMMIT, found.commit),
      // It is not ours to take back.
      fact(STAGING, null),
      ...packs.map(({ entry }) => fact(checksumsFact(entry.name), null)),
      ...rerunRecords(run, [...builds, ...plan.steps.filter(isCommitStep), ...packs]),
      ...unedited.map(({ mark }) => ({ type: 'done' as const, mark, summary: 'done by hand' })),
      ...(found.isAsBuilt ? [] : [fact(CHECKS_PENDING, true)]),
    ],
    explanation: [`Your commit ${shortCommit(found.commit)} holds the release's edits, so it is the release commit.`],
  };
}

/** For a release that was committed with no journal of ours: the tag's commit, or else HEAD. */
export async function earlierCommitRecords({
  session,
  plan,
}: Pick<ReleaseRun, 'session' | 'plan'>): Promise<JournalRecord[]> {
  const { repository, remote } = session.project;
  const { git } = session.config;
  if (!repository?.head || !git) return [];
  const tag = plan.release.targets[0]?.tag;
  const pushed = tag && git.push ? (await remote?.refsAtStart())?.get(`refs/tags/${tag}`) : undefined;
  const commit = pushed ?? (tag && (await findTags(repository.git, [tag])).get(tag)) ?? repository.head;
  if (await repository.git.commitOf(commit)) return [fact(RELEASE_COMMIT, commit)];
  const [fetch, change] = [
    ['fetch', remote?.name ?? '', 'tag', tag ?? ''],
    ['switch', '--detach', tag ?? ''],
  ].map((args) => gitLine(...args));
  throw new Problem(`The tag ${tag} is on ${remote?.name}, and this clone lacks its commit.`, {
    advice: `Run \`${fetch}\` and \`${change}\`, and try again.`,
  });
}
