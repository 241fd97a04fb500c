import { draftJournal } from '../engine/journal.ts';
import type { StoredJournal } from '../engine/journal-text.ts';
import type { Lock } from '../engine/lock.ts';
import type { JournalRecord } from '../engine/record.ts';
import { RELEASE_COMMIT } from '../plugins/facts.ts';
import type { Check, Release } from '../plugins/plugin.ts';
import { findTags } from '../system/git/refs.ts';
import { Problem } from '../system/problem.ts';
import { mask } from '../system/secrets.ts';
import { unlessAborted } from '../system/signals.ts';
import { readChoices } from './choices.ts';
import { describeRelease } from './describe.ts';
import { drive } from './drive.ts';
import { inspect } from './inspect.ts';
import type { RunOptions } from './options.ts';
import { isGitCommit, makePlan } from './plan.ts';
import type { Outcome } from './results.ts';
import { REMOTE_URL } from './resume/drift.ts';
import { gitOptionsOf } from './setup.ts';
import type { Site } from './site.ts';
import type { State } from './state/find.ts';
import { openReleaseJournal } from './state/open.ts';
import type { Request, Subject } from './state/subject.ts';
import { guardTree } from './steps/tree-guard.ts';
import { Workshop } from './steps/workshop.ts';
import type { Surroundings } from './surroundings.ts';

/** What every kind of run has in hand once it holds the lock. A dry run holds none. */
export interface Visit {
  site: Site;
  state: State;
  surroundings: Surroundings;
  lock: Lock | undefined;
}

/** Checks everything, and then begins a new release. */
export async function startRelease(visit: Visit, request: Request, options: RunOptions): Promise<Outcome> {
  const { site, state, surroundings, lock } = visit;
  const { dryRun = false } = options;
  const detected = site.setup.file === undefined;
  if (detected) surroundings.emit({ type: 'detected', releaseCommands: site.setup.entries.map(({ type }) => type) });
  const { release, explanation } = await unlessAborted(
    surroundings.signal,
    describeRelease(site, request, surroundings, { fetch: !dryRun }),
  );
  if (!release) return { state: 'nothing-to-release', exitCode: 0, explanation };

  const plan = await makePlan(site, release, options.otp);
  let stored = newJournal(site, request, release);
  const choices = readChoices(plan, stored.progress, options);
  const moreChecks: Check[] = [];
  if (options.from !== undefined && !choices.pending.some(isGitCommit)) {
    stored = newJournal(site, request, release, await madeEarlier(site, release));
    moreChecks.push({
      title: 'the tracked files are those of the release commit',
      run: async () => void (await guardTree(site, stored.progress)),
    });
  }
  const { version, targets } = release;
  surroundings.emit({ type: 'planned', purpose: dryRun ? 'dry-run' : 'release', version, targets, explanation });
  const workshop = new Workshop(site, plan, surroundings, lock);
  const ended = await inspect(workshop, choices, stored.progress, { dryRun, showSteps: detected, moreChecks });
  if (ended) return ended;
  if (detected && !options.yes) await confirmDetected(version, surroundings);
  const journal = openReleaseJournal(site, state, stored, surroundings);
  return drive({ workshop, journal, choices, options, provenFresh: options.from === undefined });
}

export function newJournal(
  site: Site,
  request: Request,
  release: Release,
  records: readonly JournalRecord[] = [],
): StoredJournal {
  const { file } = site.setup;
  const subject: Subject = {
    request: { ...request, message: request.message && mask(request.message) },
    release: { ...release, message: mask(release.message) },
    config: file && { label: file.label, named: file.named },
  };
  const url = site.project.remote?.url;
  const facts: JournalRecord[] = url ? [{ type: 'fact', key: REMOTE_URL, value: mask(url) }] : [];
  return draftJournal(subject, [...facts, ...records]);
}

/** Notes the release commit of a release that was committed with no journal of ours: the tag's commit, or else HEAD. */
export async function madeEarlier(
  { project: { repository, remote }, setup }: Site,
  { targets }: Release,
): Promise<JournalRecord[]> {
  const git = gitOptionsOf(setup);
  if (!repository?.head || !git) return [];
  const tag = targets[0]?.tag;
  const pushed = tag && git.push ? (await remote?.refsAtStart())?.get(`refs/tags/${tag}`) : undefined;
  const commit = pushed ?? (tag && (await findTags(repository.git, [tag])).get(tag)) ?? repository.head;
  if (await repository.git.commitOf(commit)) return [{ type: 'fact', key: RELEASE_COMMIT, value: commit }];
  throw new Problem(`The tag ${tag} is on ${remote?.name}, and this clone lacks its commit.`, {
    advice: `Run \`git fetch ${remote?.name} tag ${tag}\` and \`git switch --detach ${tag}\`, and try again.`,
  });
}

async function confirmDetected(version: string, { ask }: Surroundings): Promise<void> {
  if (await ask?.({ name: 'detected', kind: 'confirm', message: `Release ${version} this way?` })) return;
  throw new Problem(
    ask ? 'Nothing was changed.' : 'There is no config, and no terminal on which to confirm this plan.',
    {
      advice: `${ask ? '' : 'Add --yes to accept it. '}\`foundry init\` writes it to a .foundryrc that you can edit.`,
    },
  );
}
