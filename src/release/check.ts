import type { Check } from '../plugins/plugin.ts';
import { Problem } from '../system/problem.ts';
import { readChoices } from './choices.ts';
import { type Described, describeRelease } from './describe.ts';
import { inspect } from './inspect.ts';
import type { SiteOptions, VersionOptions } from './options.ts';
import { makePlan } from './plan.ts';
import { requestOf, visiting } from './release.ts';
import type { Outcome } from './results.ts';
import { requireEntries } from './site.ts';
import { newJournal, type Visit } from './start.ts';
import { subjectOf } from './state/subject.ts';
import { Workshop } from './steps/workshop.ts';
import type { Surroundings } from './surroundings.ts';

/** The checks alone. With no version they are made for the one that `auto` gives, or else for the next patch. */
export function check(options: SiteOptions & VersionOptions, surroundings: Surroundings): Promise<Outcome> {
  return visiting({ ...options, dryRun: true }, surroundings, async (visit) => {
    const { site } = visit;
    requireEntries(site);
    const describe = (version: string): Promise<Described> =>
      describeRelease(site, requestOf({ ...options, version }), surroundings, { fetch: false });
    const guessed = options.version === undefined ? await describe('auto').catch(() => undefined) : undefined;
    const { release, explanation } = guessed?.release ? guessed : await describe(options.version ?? 'patch');
    if (!release) return { state: 'nothing-to-release', exitCode: 0, explanation };

    const { version, targets } = release;
    const plan = await makePlan(site, release);
    const { progress } = newJournal(site, requestOf(options), release);
    const choices = readChoices(plan, progress, {});
    surroundings.emit({ type: 'planned', purpose: 'check', version, targets, explanation });
    const workshop = new Workshop(site, plan, surroundings, undefined);
    const refusal = await inspect(workshop, choices, progress, { moreChecks: [nothingUnfinished(visit)] });
    return refusal ?? { state: 'checked', exitCode: 0, version };
  });
}

function nothingUnfinished({ state: { unfinished, standing } }: Visit): Check {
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
