import { withoutFirstUploads } from '../detect/uploads.ts';
import { habitChecks } from '../detect/warnings.ts';
import type { Check } from '../plugins/kit/plugin.ts';
import { requestOf, subjectOf } from '../release/journal/subject.ts';
import { type ChosenRelease, chooseRelease } from '../release/plan/versions/choose-release.ts';
import type { Io } from '../release/project/io.ts';
import { requireEntries } from '../release/project/loaded-project.ts';
import type { ProjectOptions, VersionOptions } from '../release/project/options.ts';
import type { Outcome } from '../release/project/results.ts';
import type { Session } from '../release/run/session.ts';
import { Problem } from '../system/problem.ts';
import { checkRelease } from './pipeline.ts';
import { planNewRelease } from './release.ts';
import { withSession } from './session.ts';

/** The checks alone. With no version they are made for the one that `auto` gives, or else for the next patch. */
export function check(options: ProjectOptions & VersionOptions, io: Io): Promise<Outcome> {
  return withSession({ ...options, dryRun: true }, io, async (opened) => {
    requireEntries(opened);
    const session = opened.config.file ? opened : { ...opened, ...(await withoutFirstUploads(opened)) };
    const choose = (version: string): Promise<ChosenRelease> =>
      chooseRelease(session, requestOf({ ...options, version }), io, { fetch: false });
    const guessed = options.version === undefined ? await choose('auto').catch(() => undefined) : undefined;
    const { release, explanation } = guessed?.release ? guessed : await choose(options.version ?? 'patch');
    if (!release) return { state: 'nothing-to-release', exitCode: 0, explanation };

    const run = await planNewRelease(session, requestOf(options), release, {});
    const { version, targets } = release;
    io.emit({ type: 'planned', purpose: 'check', version, targets, explanation });
    const moreChecks = [nothingUnfinished(session), ...habitChecks(session, release)];
    return (await checkRelease(run, { occasion: 'start', moreChecks })) ?? { state: 'checked', exitCode: 0, version };
  });
}

function nothingUnfinished({ journals: { unfinished, location } }: Session): Check {
  return {
    title: 'no release is unfinished',
    async run() {
      if (!unfinished || location === 'ended-elsewhere') return undefined;
      throw new Problem(`The release of ${subjectOf(unfinished.progress).release.version} is unfinished.`, {
        advice: 'Finish it with `foundry resume`, or give it up with `foundry abort`.',
      });
    },
  };
}
