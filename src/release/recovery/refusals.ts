import type { Progress } from '../../engine/progress.ts';
import { quoteWord } from '../../system/command.ts';
import { Problem } from '../../system/problem.ts';
import type { JournalLookup } from '../journal/find.ts';
import { subjectOf } from '../journal/subject.ts';
import type { ReleaseRun } from '../run/release-run.ts';
import type { Session } from '../run/session.ts';
import { findShiftedStep } from './alignment.ts';

export function refuseNoRelease({ last, unreachable, otherBranches }: JournalLookup, verb: 'resume' | 'abort'): never {
  if (otherBranches.length > 0) {
    const names = otherBranches.map(({ version, branch }) => `${version} on ${branch ?? 'a detached HEAD'}`);
    const commands = otherBranches.map(({ switchCommand }) => `  ${switchCommand}`);
    throw new Problem(`There is no unfinished release to ${verb} here. Unfinished elsewhere: ${names.join(', ')}.`, {
      advice: [`Switch to it, and run \`foundry ${verb}\`:`, ...commands].join('\n'),
    });
  }
  const lastOne =
    last && ` The release of ${subjectOf(last.progress).release.version} was ${last.progress.ended?.how}.`;
  const doubt = unreachable && ` The remote could not be asked for one: ${unreachable}`;
  throw new Problem(`There is no unfinished release to ${verb}.${lastOne ?? ''}${doubt ?? ''}`, {
    advice:
      'Begin one with `foundry release <version>`. If one went out in part with no journal, add `--from publish`.',
  });
}

/** The journal never chooses the config, so the user has to give the same one again. */
export function refuseOtherConfig({ config: { file } }: Session, progress: Progress): void {
  const { config, release } = subjectOf(progress);
  if (!config || file?.named || file?.label === config.label || (file && !config.named)) return;
  throw new Problem(`The release of ${release.version} was begun with the config ${config.label}.`, {
    advice: config.named ? `Add \`--config ${quoteWord(config.label)}\`.` : 'Put that file back.',
  });
}

/** Refuses a release that is being aborted, or that another clone has taken over. */
export function refuseClosedRelease(
  { journals: { location, ref } }: Session,
  progress: Progress,
  force: boolean,
): void {
  const { version } = subjectOf(progress).release;
  if (progress.aborting) {
    throw new Problem(`The release of ${version} is being aborted.`, {
      advice: 'Run `foundry abort` to complete that.',
    });
  }
  if (location === 'conflicting') {
    throw new Problem(`Another clone has a release of its own under way on ${ref?.remote.name}.`, {
      advice: "Give up this clone's with `foundry abort`, which leaves the other alone.",
    });
  }
  if (location === 'ended-elsewhere' && !force) {
    throw new Problem(`The release of ${version} was finished or aborted from another clone.`, {
      advice:
        '`foundry abort` closes it here, and undoes only what is local. `foundry resume --force` runs its open steps anyway.',
    });
  }
}

/** Refuses a config whose steps no longer line up with the journal's. */
export function refuseOtherSteps({ plan, session, progress }: ReleaseRun, force: boolean): void {
  const marks = new Set(plan.steps.map(({ mark }) => mark));
  // A script's steps have a third part in their marks, and each may depend on the one before.
  const shifted = findShiftedStep(plan.steps, progress, (mark) => mark.split(':').length < 3 || !marks.has(mark));
  if (shifted) {
    throw new Problem(
      `The config was edited, and the finished step ${shifted.mark} (${shifted.title}) is no longer in its place.`,
      {
        advice:
          'Put the unmarked steps back in their order; new ones fit anywhere once they have a "mark". Or start over after `foundry abort`.',
      },
    );
  }
  const lost = progress.steps.map(({ mark }) => mark).filter((mark) => !progress.isSettled(mark) && !marks.has(mark));
  if (lost.length === 0) return;
  if (!subjectOf(progress).config && !force) {
    throw new Problem(`These steps were detected when the release began, and are not now: ${lost.join(', ')}.`, {
      advice: 'Name their release commands in a .foundryrc, or go on without them with `foundry resume --force`.',
    });
  }
  session.io.emit({ type: 'warning', text: `No longer in the config, and so left out: ${lost.join(', ')}.` });
}
