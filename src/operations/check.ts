import type { Check } from '../plugins/kit/plugin.ts';
import { inspect } from '../release/checks/inspect.ts';
import { subjectOf } from '../release/journal/subject.ts';
import { makePlan } from '../release/plan/plan.ts';
import { selectSteps } from '../release/plan/step-selection.ts';
import { type ChosenRelease, chooseRelease } from '../release/plan/versions/choose-release.ts';
import type { Io } from '../release/project/io.ts';
import { requireEntries } from '../release/project/loaded-project.ts';
import type { ProjectOptions, VersionOptions } from '../release/project/options.ts';
import type { Outcome } from '../release/project/results.ts';
import { ReleaseRun } from '../release/run/release-run.ts';
import { Problem } from '../system/problem.ts';
import { requestOf, withSession } from './release.ts';
import { newJournal, type Session } from './start.ts';

/** The checks alone. With no version they are made for the one that `auto` gives, or else for the next patch. */
export function check(options: ProjectOptions & VersionOptions, io: Io): Promise<Outcome> {
  return withSession({ ...options, dryRun: true }, io, async (session) => {
    const { loaded } = session;
    requireEntries(loaded);
    const describe = (version: string): Promise<ChosenRelease> =>
      chooseRelease(loaded, requestOf({ ...options, version }), io, { fetch: false });
    const guessed = options.version === undefined ? await describe('auto').catch(() => undefined) : undefined;
    const { release, explanation } = guessed?.release ? guessed : await describe(options.version ?? 'patch');
    if (!release) return { state: 'nothing-to-release', exitCode: 0, explanation };

    const { version, targets } = release;
    const plan = await makePlan(loaded, release);
    const { progress } = newJournal(loaded, requestOf(options), release);
    const choices = selectSteps(plan, progress, {});
    io.emit({ type: 'planned', purpose: 'check', version, targets, explanation });
    const run = new ReleaseRun(loaded, plan, io, undefined);
    const refusal = await inspect(run, choices, progress, { moreChecks: [nothingUnfinished(session)] });
    return refusal ?? { state: 'checked', exitCode: 0, version };
  });
}

function nothingUnfinished({ state: { unfinished, standing } }: Session): Check {
  return {
    title: 'no release is unfinished',
    async run() {
      if (!unfinished || standing === 'ended-elsewhere') return undefined;
      throw new Problem(`The release of ${subjectOf(unfinished.progress).release.version} is unfinished.`, {
        advice: 'Finish it with `foundry resume`, or give it up with `foundry abort`.',
      });
    },
  };
}
