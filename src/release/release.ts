import type { Lock } from '../engine/lock.ts';
import { releaseCommit } from '../plugins/facts.ts';
import { Problem } from '../system/problem.ts';
import { keepSecret } from '../system/secrets.ts';
import { unlessAborted } from '../system/signals.ts';
import { readResumeFile } from './legacy/resume-file.ts';
import type { ReleaseOptions, ResumeOptions, RunOptions } from './options.ts';
import { conclude, doneOutcome } from './outcome.ts';
import type { Outcome } from './results.ts';
import { openSite, requireEntries } from './site.ts';
import { startRelease, type Visit } from './start.ts';
import { findState } from './state/find.ts';
import { alone } from './state/open.ts';
import { isSameRequest, type Request, subjectOf } from './state/subject.ts';
import { loadAttend } from './steps/commands.ts';
import type { Surroundings } from './surroundings.ts';

/** Begins a release, or goes on with the unfinished one of the same request. */
export function release(options: ReleaseOptions, surroundings: Surroundings): Promise<Outcome> {
  return visiting(options, surroundings, async (visit) => {
    const { site, state } = visit;
    const request = requestOf(options);
    const handedOver = readResumeFile(site);
    const subject = state.unfinished && subjectOf(state.unfinished.progress);
    const same = subject ? isSameRequest(request, subject) : handedOver?.version === request.version?.replace(/^v/, '');
    const unfinished = subject ? subject.release.version : handedOver?.version;
    if (unfinished && same) return (await import('./resume/index.ts')).resumeRelease(visit, options, { rewind: false });
    if (unfinished && state.standing !== 'ended-elsewhere') {
      throw new Problem(`The release of ${unfinished} is unfinished, and this is another request.`, {
        advice: 'Finish it with `foundry resume`, or give it up with `foundry abort`.',
      });
    }
    requireEntries(site);
    return justFinished(visit, request) ?? startRelease(visit, request, options);
  });
}

export function resume(options: ResumeOptions, surroundings: Surroundings): Promise<Outcome> {
  return visiting(options, surroundings, async (visit) => {
    return justFinished(visit) ?? (await import('./resume/index.ts')).resumeRelease(visit, options, { rewind: true });
  });
}

export function requestOf({ version, preid, packages = [], message }: ReleaseOptions): Request {
  return { version, preid, packages: [...packages], message };
}

/** Opens the project, takes its lock unless this is a dry run, and finds its journal. */
export function visiting(
  options: RunOptions,
  surroundings: Surroundings,
  work: (visit: Visit) => Promise<Outcome>,
): Promise<Outcome> {
  keepSecret(options.otp);
  return conclude(surroundings, async () => {
    const site = await unlessAborted(surroundings.signal, openSite(options));
    const go = async (lock?: Lock): Promise<Outcome> => {
      setImmediate(() => {
        // Whatever fails to load here fails again in a check, which reports it.
        for (const entry of site.setup.entries) entry.plugin.warmUp?.(entry.options).catch(() => undefined);
        loadAttend().catch(() => undefined);
      });
      const state = await unlessAborted(surroundings.signal, findState(site));
      if (lock && state.lingers) await state.ref?.remove().catch(() => undefined);
      return work({ site, state, surroundings, lock });
    };
    return options.dryRun ? go() : alone(site, go);
  });
}

/** A run that was killed after its last write never said that it had succeeded, and must not be released again. */
function justFinished({ site, state, lock }: Visit, request?: Request): Outcome | undefined {
  const progress = state.unfinished ? undefined : state.last?.progress;
  if (progress?.ended?.how !== 'finished' || !lock?.followsKilledRun) return undefined;
  const subject = subjectOf(progress);
  const commit = releaseCommit(progress);
  if ((request && !isSameRequest(request, subject)) || (commit && commit !== site.project.repository?.head))
    return undefined;
  return doneOutcome(subject.release.version, progress);
}
