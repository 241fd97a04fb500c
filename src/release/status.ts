import { isLocked } from '../engine/lock.ts';
import type { Progress } from '../engine/progress.ts';
import { toProblem } from '../system/problem.ts';
import { maskDeep } from '../system/secrets.ts';
import { journalToResume } from './legacy/take-over.ts';
import type { SiteOptions } from './options.ts';
import { stepStatuses, wayOn } from './outcome.ts';
import type { Status } from './results.ts';
import { EMPTY_SETUP } from './setup.ts';
import { openSite, type Site } from './site.ts';
import { findState, type State } from './state/find.ts';
import { subjectOf } from './state/subject.ts';
import type { Surroundings } from './surroundings.ts';

export async function status(options: SiteOptions, surroundings: Surroundings): Promise<Status> {
  const warn = (text: string): void => surroundings.emit({ type: 'warning', text });
  const site = await openSite(options, (error) => {
    warn(toProblem(error).message);
    return EMPTY_SETUP;
  });
  const state = await findState(site);
  if (state.unreachable) warn(`The remote could not be asked for a release begun elsewhere: ${state.unreachable}`);
  const stored = state.unfinished ?? (await journalToResume({ site, state, surroundings, lock: undefined }));
  if (!stored || state.standing === 'ended-elsewhere') {
    return { state: 'none', version: null, steps: [], last: await lastRelease(site, state) };
  }
  const { progress } = stored;
  const { version, targets } = subjectOf(progress).release;
  const running = isLocked(site.folder);
  return maskDeep({
    // A run that was killed has left no word of why it stopped; foundry 4 leaves its file only after a failure.
    state: running ? 'running' : (progress.stop?.state ?? (state.unfinished ? 'interrupted' : 'failed')),
    version,
    steps: stepStatuses(progress, { running }),
    targets,
    advice: running ? undefined : nextMove(progress, state),
  });
}

function nextMove(progress: Progress, { standing }: State): string {
  if (progress.aborting) return 'It is being aborted: run `foundry abort` to complete that.';
  if (standing === 'rival')
    return "Another clone has a release of its own under way. Give up this clone's with `foundry abort`.";
  const advice = wayOn(progress.stop && progress.of(progress.stop.mark).advice, '`foundry resume`');
  const caution =
    standing === 'foreign' && !progress.stop ? 'It was begun in another clone, and may still be running there.\n' : '';
  return `${caution}${advice}\n\`foundry abort\` gives the release up.`;
}

async function lastRelease({ project: { repository } }: Site, { last }: State): Promise<Status['last']> {
  const { ended } = last?.progress ?? {};
  if (last && ended) return { version: subjectOf(last.progress).release.version, how: ended.how, at: ended.at };
  const tag = await repository?.git.ask(['describe', '--tags', '--abbrev=0', '--match=*[0-9].[0-9]*.[0-9]*']);
  return tag?.exitCode === 0 ? { version: tag.stdout.trim(), how: 'tagged' } : undefined;
}
