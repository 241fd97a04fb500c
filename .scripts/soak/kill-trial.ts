import type { Result, RunOptions } from '../../test/support/sandbox.ts';
import type { Story } from './kill-story.ts';

/** `group` takes foundry's children too, as a cancelled job or a power cut does. */
export type Kill = { afterMs: number; group: boolean };

export type Tally = Record<'killed' | 'killedAgain' | 'hadEnded' | 'waited' | 'gitLocks', boolean>;

const MOST_RUNS = 6;

/** Kills the release, perhaps its resume too, and then does only what foundry advises. Throws unless it is finished correctly. */
export async function runTrial(story: Story, first: Kill, second: Kill | undefined): Promise<Tally> {
  const { box, command } = story;
  const tally: Tally = { killed: false, killedAgain: false, hadEnded: false, waited: false, gitLocks: false };
  let said = '';
  const run = async (place: RunOptions, kill?: Kill): Promise<Result> => {
    const { child, result } = box.startFoundry(command, place);
    const timer = kill && setTimeout(() => signal(kill.group ? -child.pid! : child.pid!), kill.afterMs);
    child.on('exit', () => clearTimeout(timer));
    const ended = await result;
    said += `${ended.output}[${ended.signal ?? ended.exitCode}]\n\n`;
    return ended;
  };

  let place = story.nextPlace();
  // A runner that is thrown away takes all its processes with it.
  const aimed = (kill: Kill): Kill => ({ ...kill, group: kill.group || place.cwd !== undefined });
  let last = await run(place, aimed(first));
  tally.killed = last.signal === 'SIGKILL';
  for (let runs = 0; last.exitCode !== 0 && runs < MOST_RUNS; runs++) {
    const removal = last.stderr.match(/`(rm .*\.lock)`/)?.[1];
    if (removal) await box.run('sh', ['-c', removal]);
    else if (last.stderr.includes('is still running')) tally.waited = true;
    else if (last.signal === null) break;
    tally.gitLocks ||= removal !== undefined;
    place = story.nextPlace();
    last = await run(place, runs === 0 && second ? aimed(second) : undefined);
    tally.killedAgain ||= last.signal === 'SIGKILL';
  }
  // Killed after its very last act, a release is finished, and the same version is rightly refused.
  tally.hadEnded = last.exitCode === 2 && last.stderr.includes('that version was released');
  try {
    if (last.exitCode !== 0 && !tally.hadEnded) throw new Error('The last run did not succeed');
    await story.assertFinished(place);
  } catch (cause) {
    throw new Error(said, { cause });
  }
  return tally;
}

function signal(target: number): void {
  try {
    process.kill(target, 'SIGKILL');
  } catch {
    // It has just ended.
  }
}
