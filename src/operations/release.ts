import type { Lock } from '../engine/lock.ts';
import { releaseCommit } from '../plugins/kit/facts.ts';
import { readResumeFile } from '../release/foundry4/resume-file.ts';
import { findJournals } from '../release/journal/find.ts';
import { withLock } from '../release/journal/open.ts';
import { isSameRequest, type Request, subjectOf } from '../release/journal/subject.ts';
import type { Io } from '../release/project/io.ts';
import { loadProject, requireEntries } from '../release/project/loaded-project.ts';
import type { ReleaseOptions, ResumeOptions, RunOptions } from '../release/project/options.ts';
import type { Outcome } from '../release/project/results.ts';
import { loadSupervisor } from '../release/run/commands.ts';
import { conclude, doneOutcome } from '../release/run/outcome.ts';
import { Problem } from '../system/problem.ts';
import { keepSecret } from '../system/secrets.ts';
import { unlessAborted } from '../system/signals.ts';
import { type Session, startRelease } from './start.ts';

/** Begins a release, or goes on with the unfinished one of the same request. */
export function release(options: ReleaseOptions, io: Io): Promise<Outcome> {
  return withSession(options, io, async (session) => {
    const { loaded, state } = session;
    const request = requestOf(options);
    const handedOver = readResumeFile(loaded);
    const subject = state.unfinished && subjectOf(state.unfinished.progress);
    const same = subject ? isSameRequest(request, subject) : handedOver?.version === request.version?.replace(/^v/, '');
    const unfinished = subject ? subject.release.version : handedOver?.version;
    if (unfinished && same) return (await import('./resume.ts')).resumeRelease(session, options, { rewind: false });
    if (unfinished && state.standing !== 'ended-elsewhere') {
      throw new Problem(`The release of ${unfinished} is unfinished, and this is another request.`, {
        advice: 'Finish it with `foundry resume`, or give it up with `foundry abort`.',
      });
    }
    requireEntries(loaded);
    return justFinished(session, request) ?? startRelease(session, request, options);
  });
}

export function resume(options: ResumeOptions, io: Io): Promise<Outcome> {
  return withSession(options, io, async (session) => {
    return justFinished(session) ?? (await import('./resume.ts')).resumeRelease(session, options, { rewind: true });
  });
}

export function requestOf({ version, preid, packages = [], message }: ReleaseOptions): Request {
  return { version, preid, packages: [...packages], message };
}

/** Opens the project, takes its lock unless this is a dry run, and finds its journal. */
export function withSession(
  options: RunOptions,
  io: Io,
  work: (session: Session) => Promise<Outcome>,
): Promise<Outcome> {
  keepSecret(options.otp);
  return conclude(io, async () => {
    const loaded = await unlessAborted(io.signal, loadProject(options));
    const go = async (lock?: Lock): Promise<Outcome> => {
      setImmediate(() => {
        // Whatever fails to load here fails again in a check, which reports it.
        for (const entry of loaded.config.entries) entry.plugin.warmUp?.(entry.options).catch(() => undefined);
        loadSupervisor().catch(() => undefined);
      });
      const state = await unlessAborted(io.signal, findJournals(loaded));
      if (lock && state.lingers) await state.ref?.remove().catch(() => undefined);
      return work({ loaded, state, io, lock });
    };
    return options.dryRun ? go() : withLock(loaded, go);
  });
}

/** A run that was killed after its last write never said that it had succeeded, and must not be released again. */
function justFinished({ loaded, state, lock }: Session, request?: Request): Outcome | undefined {
  const progress = state.unfinished ? undefined : state.last?.progress;
  if (progress?.ended?.how !== 'finished' || !lock?.followsKilledRun) return undefined;
  const subject = subjectOf(progress);
  const commit = releaseCommit(progress);
  if ((request && !isSameRequest(request, subject)) || (commit && commit !== loaded.project.repository?.head))
    return undefined;
  return doneOutcome(subject.release.version, progress);
}
