import type { StoredJournal } from '../../engine/journal-text.ts';
import type { Progress } from '../../engine/progress.ts';
import { quoteWord } from '../../system/command.ts';
import { openRepository } from '../../system/git/repository.ts';
import { Problem } from '../../system/problem.ts';
import { unlessAborted } from '../../system/signals.ts';
import { readChoices } from '../choices.ts';
import { drive } from '../drive.ts';
import { inspect } from '../inspect.ts';
import { removeResumeFile } from '../legacy/resume-file.ts';
import { journalToResume } from '../legacy/take-over.ts';
import type { ResumeOptions } from '../options.ts';
import { makePlan, type Plan } from '../plan.ts';
import type { Outcome } from '../results.ts';
import type { Site } from '../site.ts';
import type { Visit } from '../start.ts';
import { isOnRemote, type State } from '../state/find.ts';
import { openReleaseJournal } from '../state/open.ts';
import { type Subject, subjectOf } from '../state/subject.ts';
import { Workshop } from '../steps/workshop.ts';
import { findShiftedStep } from './alignment.ts';
import { commitAhead, withRebuild } from './catch-up.ts';
import { refuseDrift } from './drift.ts';
import { realign, runGit } from './realign.ts';

/** Goes on with the unfinished release. With `rewind`, the finished steps from `options.from` on run again. */
export async function resumeRelease(
  visit: Visit,
  options: ResumeOptions,
  { rewind }: { rewind: boolean },
): Promise<Outcome> {
  const { state, surroundings, lock } = visit;
  const { force = false, dryRun } = options;
  let { site } = visit;
  let stored = (await journalToResume(visit)) ?? refuseNothing(state);
  const subject = subjectOf(stored.progress);
  refuseStanding(state, stored, subject, force);
  refuseOtherConfig(site, subject);
  let workshop = new Workshop(site, await makePlan(site, subject.release, options.otp), surroundings, lock);
  refuseOtherSteps(workshop, stored.progress, subject, force);

  const ahead = isOnRemote(state) ? await commitAhead(site, workshop.plan, stored) : undefined;
  if (ahead || state.standing === 'foreign') stored = withRebuild(stored, workshop.plan);
  const choices = readChoices(workshop.plan, stored.progress, options, { rewind });
  if (!force && !ahead) {
    await unlessAborted(
      surroundings.signal,
      refuseDrift(site, workshop.plan, stored.progress, { sameRemote: isOnRemote(state) }),
    );
  }
  const { version, targets } = subject.release;
  const explanation =
    state.standing === 'foreign' ? [`It was begun in another clone, and found on ${state.ref?.remote.name}.`] : [];
  surroundings.emit({ type: 'planned', purpose: dryRun ? 'dry-run' : 'resume', version, targets, explanation });
  const ended = await inspect(workshop, choices, stored.progress, { resuming: true, dryRun });
  if (ended) return ended;

  const journal = openReleaseJournal(site, state, stored, surroundings);
  removeResumeFile(site);
  if (ahead && site.project.repository) {
    await runGit(workshop, site.project.repository, ['merge', '--quiet', '--ff-only', ahead]);
    site = { ...site, project: { ...site.project, repository: await openRepository(site.project.directory) } };
    workshop = new Workshop(site, await makePlan(site, subject.release, options.otp), surroundings, lock);
  }
  await realign(workshop, journal, { force });
  return drive({ workshop, journal, choices, options, provenFresh: false });
}

export function refuseNothing({ last, unreachable }: State, verb = 'resume'): never {
  const lastOne =
    last && ` The release of ${subjectOf(last.progress).release.version} was ${last.progress.ended?.how}.`;
  const doubt = unreachable && ` The remote could not be asked for one: ${unreachable}`;
  throw new Problem(`There is no unfinished release to ${verb}.${lastOne ?? ''}${doubt ?? ''}`, {
    advice:
      'Begin one with `foundry release <version>`. If one went out in part with no journal, add `--from publish`.',
  });
}

/** The journal never chooses the config, so the user has to give the same one again. */
export function refuseOtherConfig({ setup: { file } }: Site, { config, release }: Subject): void {
  if (!config || file?.named || file?.label === config.label || (file && !config.named)) return;
  throw new Problem(`The release of ${release.version} was begun with the config ${config.label}.`, {
    advice: config.named ? `Add \`--config ${quoteWord(config.label)}\`.` : 'Put that file back.',
  });
}

function refuseStanding(
  { standing, ref }: State,
  { progress }: StoredJournal,
  { release }: Subject,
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
  { plan, surroundings }: Workshop,
  progress: Progress,
  { config }: Subject,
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
    surroundings.emit({ type: 'warning', text: `No longer in the config, and so left out: ${lost.join(', ')}.` });
  else {
    throw new Problem(`These steps were detected when the release began, and are not now: ${lost.join(', ')}.`, {
      advice: 'Name their release commands in a .foundryrc, or go on without them with `foundry resume --force`.',
    });
  }
}

function stepAt({ steps }: Plan, mark: string): Plan['steps'][number] | undefined {
  return steps.find((step) => step.mark === mark);
}
