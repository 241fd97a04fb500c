import { stepContext } from '../engine/context.ts';
import { undoSteps } from '../engine/undo.ts';
import { readWorkingTree } from '../system/git/status.ts';
import { toProblem } from '../system/problem.ts';
import { exitCodeAfter, unlessAborted } from '../system/signals.ts';
import { removeResumeFile } from './legacy/resume-file.ts';
import { journalToResume } from './legacy/take-over.ts';
import type { AbortOptions } from './options.ts';
import { EXIT_CODES, stepStatuses, troubleOf, wayOn } from './outcome.ts';
import { makePlan } from './plan.ts';
import { visiting } from './release.ts';
import type { Outcome } from './results.ts';
import { refuseNothing, refuseOtherConfig } from './resume/index.ts';
import { endJournal, openReleaseJournal } from './state/open.ts';
import { subjectOf } from './state/subject.ts';
import { watchFiles } from './steps/watch-files.ts';
import { audienceOf, Workshop } from './steps/workshop.ts';
import type { Surroundings } from './surroundings.ts';

/** Gives the unfinished release up, and undoes what is still local. */
export function abort({ cwd, config, yes }: AbortOptions, surroundings: Surroundings): Promise<Outcome> {
  return visiting({ cwd, config }, surroundings, async (visit) => {
    const { site, state, lock } = visit;
    const stored = state.unfinished ?? (await journalToResume(visit)) ?? refuseNothing(state, 'abort');
    const subject = subjectOf(stored.progress);
    const { version } = subject.release;
    refuseOtherConfig(site, subject);
    const workshop = new Workshop(site, await makePlan(site, subject.release), surroundings, lock);
    const message = `Give up the release of ${version}, and undo its unpushed commit, tag and edits?`;
    if (!yes && !(await surroundings.ask?.({ name: 'abort', kind: 'confirm', message, default: false }))) {
      const advice = 'Run `foundry abort --yes` to give it up, or `foundry resume` to finish it.';
      return {
        state: 'paused',
        exitCode: EXIT_CODES.paused,
        steps: stepStatuses(stored.progress),
        message: `The release of ${version} was not aborted, as that needs a yes.`,
        advice,
      };
    }

    const journal = openReleaseJournal(site, state, stored, surroundings);
    const { signal } = surroundings;
    try {
      const undoable = workshop.plan.steps.map((step) => watchFiles(step, site, { force: false }));
      const audience = audienceOf(surroundings);
      const steps = await unlessAborted(
        signal,
        undoSteps(undoable, journal, (mark) =>
          workshop.extend(stepContext(mark, journal, journal.progress.answers, audience)),
        ),
      );
      const { repository } = site.project;
      const keptEdits = repository ? (await readWorkingTree(repository.git, { untracked: false })).edited : [];
      removeResumeFile(site);
      await endJournal(site, journal, 'aborted');
      return { state: 'aborted', exitCode: 0, version, steps, keptEdits };
    } catch (error) {
      await workshop.commands.idle();
      const trouble = signal.aborted ? { message: 'interrupted' } : troubleOf(toProblem(error), surroundings);
      return {
        ...(signal.aborted
          ? { state: 'interrupted', exitCode: exitCodeAfter(signal) }
          : { state: 'failed', exitCode: EXIT_CODES.failed }),
        ...trouble,
        message: `The abort of ${version} stopped: ${trouble.message}`,
        advice: wayOn(trouble.advice, '`foundry abort`'),
        steps: [],
      };
    } finally {
      journal.close();
    }
  });
}
