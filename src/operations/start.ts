import { draftJournal } from '../engine/journal.ts';
import type { StoredJournal } from '../engine/journal-text.ts';
import type { Lock } from '../engine/lock.ts';
import type { JournalRecord } from '../engine/record.ts';
import { findTags } from '../git/refs.ts';
import { RELEASE_COMMIT } from '../plugins/kit/facts.ts';
import type { Check, Release } from '../plugins/kit/plugin.ts';
import { inspect } from '../release/checks/inspect.ts';
import type { JournalLookup } from '../release/journal/find.ts';
import { openReleaseJournal } from '../release/journal/open.ts';
import type { JournalSubject, Request } from '../release/journal/subject.ts';
import { makePlan } from '../release/plan/plan.ts';
import { isCommitStep } from '../release/plan/planned-step.ts';
import { selectSteps } from '../release/plan/step-selection.ts';
import { chooseRelease } from '../release/plan/versions/choose-release.ts';
import type { Io } from '../release/project/io.ts';
import type { LoadedProject } from '../release/project/loaded-project.ts';
import type { RunOptions } from '../release/project/options.ts';
import type { Outcome } from '../release/project/results.ts';
import { REMOTE_URL } from '../release/recovery/drift.ts';
import { ReleaseRun } from '../release/run/release-run.ts';
import { runPlan } from '../release/run/run-plan.ts';
import { requireReleasedFiles } from '../release/run/tree-guard.ts';
import { Problem } from '../system/problem.ts';
import { mask } from '../system/secrets.ts';
import { unlessAborted } from '../system/signals.ts';

/** What every kind of run has in hand once it holds the lock. A dry run holds none. */
export interface Session {
  loaded: LoadedProject;
  state: JournalLookup;
  io: Io;
  lock: Lock | undefined;
}

/** Checks everything, and then begins a new release. */
export async function startRelease(session: Session, request: Request, options: RunOptions): Promise<Outcome> {
  const { loaded, state, io, lock } = session;
  const { dryRun = false } = options;
  const detected = loaded.config.file === undefined;
  if (detected) io.emit({ type: 'detected', releaseCommands: loaded.config.entries.map(({ type }) => type) });
  const { release, explanation } = await unlessAborted(
    io.signal,
    chooseRelease(loaded, request, io, { fetch: !dryRun }),
  );
  if (!release) return { state: 'nothing-to-release', exitCode: 0, explanation };

  const plan = await makePlan(loaded, release, options.otp);
  let stored = newJournal(loaded, request, release);
  const choices = selectSteps(plan, stored.progress, options);
  const moreChecks: Check[] = [];
  if (options.from !== undefined && !choices.pending.some(isCommitStep)) {
    stored = newJournal(loaded, request, release, await madeEarlier(loaded, release));
    moreChecks.push({
      title: 'the tracked files are those of the release commit',
      run: async () => void (await requireReleasedFiles(loaded, stored.progress, { forPacking: true })),
    });
  }
  const { version, targets } = release;
  io.emit({ type: 'planned', purpose: dryRun ? 'dry-run' : 'release', version, targets, explanation });
  const run = new ReleaseRun(loaded, plan, io, lock);
  const ended = await inspect(run, choices, stored.progress, { dryRun, showSteps: detected, moreChecks });
  if (ended) return ended;
  if (detected && !options.yes) await confirmDetected(version, io);
  const journal = openReleaseJournal(loaded, state, stored, io);
  return runPlan({ run, journal, choices, options, provenFresh: options.from === undefined });
}

export function newJournal(
  loaded: LoadedProject,
  request: Request,
  release: Release,
  records: readonly JournalRecord[] = [],
): StoredJournal {
  const { file } = loaded.config;
  const subject: JournalSubject = {
    request: { ...request, message: request.message && mask(request.message) },
    release: { ...release, message: mask(release.message) },
    config: file && { label: file.label, named: file.named },
  };
  const url = loaded.project.remote?.url;
  const facts: JournalRecord[] = url ? [{ type: 'fact', key: REMOTE_URL, value: mask(url) }] : [];
  return draftJournal(subject, [...facts, ...records]);
}

/** Notes the release commit of a release that was committed with no journal of ours: the tag's commit, or else HEAD. */
export async function madeEarlier(
  { project: { repository, remote }, config }: LoadedProject,
  { targets }: Release,
): Promise<JournalRecord[]> {
  const git = config.git;
  if (!repository?.head || !git) return [];
  const tag = targets[0]?.tag;
  const pushed = tag && git.push ? (await remote?.refsAtStart())?.get(`refs/tags/${tag}`) : undefined;
  const commit = pushed ?? (tag && (await findTags(repository.git, [tag])).get(tag)) ?? repository.head;
  if (await repository.git.commitOf(commit)) return [{ type: 'fact', key: RELEASE_COMMIT, value: commit }];
  throw new Problem(`The tag ${tag} is on ${remote?.name}, and this clone lacks its commit.`, {
    advice: `Run \`git fetch ${remote?.name} tag ${tag}\` and \`git switch --detach ${tag}\`, and try again.`,
  });
}

async function confirmDetected(version: string, { ask }: Io): Promise<void> {
  if (await ask?.({ name: 'detected', kind: 'confirm', message: `Release ${version} this way?` })) return;
  throw new Problem(
    ask ? 'Nothing was changed.' : 'There is no config, and no terminal on which to confirm this plan.',
    {
      advice: `${ask ? '' : 'Add --yes to accept it. '}\`foundry init\` writes it to a .foundryrc that you can edit.`,
    },
  );
}
