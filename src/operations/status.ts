import type { Progress } from '../engine/progress.ts';
import { journalToResume } from '../release/foundry4/take-over.ts';
import { findJournals, type JournalLookup } from '../release/journal/find.ts';
import { isRunning } from '../release/journal/open.ts';
import { subjectOf } from '../release/journal/subject.ts';
import type { Io } from '../release/project/io.ts';
import { EMPTY_CONFIG } from '../release/project/loaded-config.ts';
import type { LoadedProject } from '../release/project/loaded-project.ts';
import type { ProjectOptions } from '../release/project/options.ts';
import type { Status } from '../release/project/results.ts';
import { resumeAdvice, stepStatuses } from '../release/run/outcome.ts';
import { toProblem } from '../system/problem.ts';
import { maskDeep } from '../system/secrets.ts';
import { loadProject } from './session.ts';

export async function status(options: ProjectOptions, io: Io): Promise<Status> {
  const warn = (text: string): void => io.emit({ type: 'warning', text });
  const loaded = await loadProject(options, (error) => {
    warn(toProblem(error).message);
    return EMPTY_CONFIG;
  });
  const journals = await findJournals(loaded);
  if (journals.unreachable)
    warn(`The remote could not be asked for a release begun elsewhere: ${journals.unreachable}`);
  const stored = journals.unfinished ?? (await journalToResume({ ...loaded, journals, io, lock: undefined }));
  if (!stored || journals.location === 'ended-elsewhere') {
    const otherBranches = journals.otherBranches.length > 0 ? journals.otherBranches : undefined;
    return { otherBranches, state: 'none', version: null, steps: [], last: await lastRelease(loaded, journals) };
  }
  const { progress } = stored;
  const { version, targets } = subjectOf(progress).release;
  const running = isRunning(loaded);
  return maskDeep({
    // A run that was killed has left no word of why it stopped; foundry 4 leaves its file only after a failure.
    state: running ? 'running' : (progress.stop?.state ?? (journals.unfinished ? 'interrupted' : 'failed')),
    version,
    steps: stepStatuses(progress, { running }),
    targets,
    advice: running ? undefined : nextAdvice(progress, journals),
  });
}

function nextAdvice(progress: Progress, { location }: JournalLookup): string {
  if (progress.aborting) return 'It is being aborted: run `foundry abort` to complete that.';
  if (location === 'conflicting')
    return "Another clone has a release of its own under way. Give up this clone's with `foundry abort`.";
  const advice = resumeAdvice(progress.stop && progress.of(progress.stop.mark).advice, '`foundry resume`');
  const caution =
    location === 'remote' && !progress.stop ? 'It was begun in another clone, and may still be running there.\n' : '';
  return `${caution}${advice}\n\`foundry abort\` gives the release up.`;
}

async function lastRelease(
  { project: { repository } }: LoadedProject,
  { last }: JournalLookup,
): Promise<Status['last']> {
  const { ended } = last?.progress ?? {};
  if (last && ended) return { version: subjectOf(last.progress).release.version, how: ended.how, at: ended.at };
  const tag = await repository?.git.run(['describe', '--tags', '--abbrev=0', '--match=*[0-9].[0-9]*.[0-9]*']);
  return tag?.exitCode === 0 ? { version: tag.stdout.trim(), how: 'tagged' } : undefined;
}
