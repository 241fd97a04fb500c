import type { StoredJournal } from '../engine/journal-text.ts';
import type { Progress } from '../engine/progress.ts';
import { openRepository } from '../git/repository.ts';
import { inspect } from '../release/checks/inspect.ts';
import { removeResumeFile } from '../release/foundry4/resume-file.ts';
import { journalToResume } from '../release/foundry4/take-over.ts';
import { isOnRemote, type JournalLookup } from '../release/journal/find.ts';
import { openReleaseJournal } from '../release/journal/open.ts';
import { type JournalSubject, subjectOf } from '../release/journal/subject.ts';
import { makePlan, type Plan } from '../release/plan/plan.ts';
import { selectSteps } from '../release/plan/step-selection.ts';
import type { LoadedProject } from '../release/project/loaded-project.ts';
import type { ResumeOptions } from '../release/project/options.ts';
import type { Outcome } from '../release/project/results.ts';
import { findShiftedStep } from '../release/recovery/alignment.ts';
import { commitAhead, withRebuild } from '../release/recovery/catch-up.ts';
import { refuseDrift } from '../release/recovery/drift.ts';
import { realign, runGit } from '../release/recovery/realign.ts';
import { ReleaseRun } from '../release/run/release-run.ts';
import { runPlan } from '../release/run/run-plan.ts';
import { quoteWord } from '../system/command.ts';
import { Problem } from '../system/problem.ts';
import { unlessAborted } from '../system/signals.ts';
import type { Session } from './start.ts';

/** Goes on with the unfinished release. With `rewind`, the finished steps from `options.from` on run again. */
export async function resumeRelease(
  session: Session,
  options: ResumeOptions,
  { rewind }: { rewind: boolean },
): Promise<Outcome> {
  const { state, io, lock } = session;
  const { force = false, dryRun } = options;
  let { loaded } = session;
  let stored = (await journalToResume(session)) ?? refuseNothing(state);
  const subject = subjectOf(stored.progress);
  refuseStanding(state, stored, subject, force);
  refuseOtherConfig(loaded, subject);
  let run = new ReleaseRun(loaded, await makePlan(loaded, subject.release, options.otp), io, lock);
  refuseOtherSteps(run, stored.progress, subject, force);

  const ahead = isOnRemote(state) ? await commitAhead(loaded, run.plan, stored) : undefined;
  if (ahead || state.standing === 'foreign') stored = withRebuild(stored, run.plan);
  const choices = selectSteps(run.plan, stored.progress, options, { rewind });
  if (!force && !ahead) {
    await unlessAborted(io.signal, refuseDrift(loaded, run.plan, stored.progress, { sameRemote: isOnRemote(state) }));
  }
  const { version, targets } = subject.release;
  const explanation =
    state.standing === 'foreign' ? [`It was begun in another clone, and found on ${state.ref?.remote.name}.`] : [];
  io.emit({ type: 'planned', purpose: dryRun ? 'dry-run' : 'resume', version, targets, explanation });
  const ended = await inspect(run, choices, stored.progress, { resuming: true, dryRun });
  if (ended) return ended;

  const journal = openReleaseJournal(loaded, state, stored, io);
  removeResumeFile(loaded);
  if (ahead && loaded.project.repository) {
    await runGit(run, loaded.project.repository, ['merge', '--quiet', '--ff-only', ahead]);
    loaded = { ...loaded, project: { ...loaded.project, repository: await openRepository(loaded.project.directory) } };
    run = new ReleaseRun(loaded, await makePlan(loaded, subject.release, options.otp), io, lock);
  }
  await realign(run, journal, { force });
  return runPlan({ run, journal, choices, options, provenFresh: false });
}

export function refuseNothing({ last, unreachable }: JournalLookup, verb = 'resume'): never {
  const lastOne =
    last && ` The release of ${subjectOf(last.progress).release.version} was ${last.progress.ended?.how}.`;
  const doubt = unreachable && ` The remote could not be asked for one: ${unreachable}`;
  throw new Problem(`There is no unfinished release to ${verb}.${lastOne ?? ''}${doubt ?? ''}`, {
    advice:
      'Begin one with `foundry release <version>`. If one went out in part with no journal, add `--from publish`.',
  });
}

/** The journal never chooses the config, so the user has to give the same one again. */
export function refuseOtherConfig({ config: { file } }: LoadedProject, { config, release }: JournalSubject): void {
  if (!config || file?.named || file?.label === config.label || (file && !config.named)) return;
  throw new Problem(`The release of ${release.version} was begun with the config ${config.label}.`, {
    advice: config.named ? `Add \`--config ${quoteWord(config.label)}\`.` : 'Put that file back.',
  });
}

function refuseStanding(
  { standing, ref }: JournalLookup,
  { progress }: StoredJournal,
  { release }: JournalSubject,
  force: boolean,
): void {
  if (progress.aborting) {
    throw new Problem(`The release of ${release.version} is being aborted.`, {
      advice: 'Run `foundry abort` to complete that.',
    });
  }
  if (standing === 'rival') {
    throw new Problem(`Another clone has a release of its own under way on ${ref?.remote.name}.`, {
      advice: "Give up this clone's with `foundry abort`, which leaves the other alone.",
    });
  }
  if (standing === 'ended-elsewhere' && !force) {
    throw new Problem(`The release of ${release.version} was finished or aborted from another clone.`, {
      advice:
        '`foundry abort` closes it here, and undoes only what is local. `foundry resume --force` runs its open steps anyway.',
    });
  }
}

function refuseOtherSteps(
  { plan, io }: ReleaseRun,
  progress: Progress,
  { config }: JournalSubject,
  force: boolean,
): void {
  const shifted = findShiftedStep(plan.steps, progress, (mark) => stepAt(plan, mark)?.entry.type !== 'procedure');
  if (shifted) {
    throw new Problem(
      `The config was edited, and the finished step ${shifted.mark} (${shifted.title}) is no longer in its place.`,
      {
        advice:
          'Put the unmarked steps back in their order; new ones fit anywhere once they have a "mark". Or start over after `foundry abort`.',
      },
    );
  }
  const lost = progress.steps
    .map(({ mark }) => mark)
    .filter((mark) => !progress.isSettled(mark) && !stepAt(plan, mark));
  if (lost.length === 0) return;
  if (config || force)
    io.emit({ type: 'warning', text: `No longer in the config, and so left out: ${lost.join(', ')}.` });
  else {
    throw new Problem(`These steps were detected when the release began, and are not now: ${lost.join(', ')}.`, {
      advice: 'Name their release commands in a .foundryrc, or go on without them with `foundry resume --force`.',
    });
  }
}

function stepAt({ steps }: Plan, mark: string): Plan['steps'][number] | undefined {
  return steps.find((step) => step.mark === mark);
}
