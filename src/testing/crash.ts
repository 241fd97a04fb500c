import assert from 'node:assert/strict';
import { crashPreload, executable } from './package-files.ts';
import type { Result, RunOptions, Sandbox } from './sandbox.ts';

export interface CrashStory {
  box: Sandbox;
  /** Asserts on the remote, the registry and the files, once the release has been finished. */
  verify(): unknown;
  /** Finishes the release. By default the same command is run again. */
  recover?(): Promise<unknown>;
}

export interface CrashPlan extends RunOptions {
  /** Makes a fresh project, for each crash. */
  prepare(): Promise<CrashStory>;
  args?: string;
  /** Crashes only from the start to the end of the steps whose marks match. */
  within?: RegExp;
}

/**
 * Kills a release between every two of its journal writes and effects, which is just after the one and just before
 * the next, and each time has it finished. Gives the places at which it was killed.
 */
export async function crashEverywhere({
  prepare,
  args = 'release 1.2.0',
  within,
  ...options
}: CrashPlan): Promise<string[]> {
  const undisturbed = await prepare();
  const rehearsal = await runCrashing(undisturbed.box, args, undefined, options);
  assert.equal(rehearsal.exitCode, 0, rehearsal.output);
  await undisturbed.verify();
  const places = [...undisturbed.box.read('../crash.log').trimEnd().split('\n').entries()];
  const chosen = within ? placesWithin(places, within) : places;
  assert(chosen.length > 1, 'The release has no steps to crash in.');

  for (const [number, label] of chosen) {
    const { box, verify, recover } = await prepare();
    try {
      const crashed = await runCrashing(box, args, number, options);
      assert.equal(crashed.signal, 'SIGKILL', crashed.output);
      if (recover) await recover();
      else {
        const again = await box.foundry(args, options);
        assert.equal(again.exitCode, 0, again.output);
      }
      await verify();
    } catch (error) {
      throw new Error(`After a crash just before "${label}"`, { cause: error });
    }
  }
  return chosen.map(([, label]) => label);
}

/** Runs foundry, and kills it just before the journal write or effect with this number. */
export function runCrashing(
  box: Sandbox,
  args: string,
  number: number | undefined,
  options: RunOptions = {},
): Promise<Result> {
  const env = { ...options.env, CRASH_LOG: box.path('../crash.log'), CRASH_AT: number?.toString() };
  return box.run(process.execPath, ['--require', crashPreload, executable, ...args.split(' ')], { ...options, env });
}

function placesWithin(places: [number, string][], marks: RegExp): [number, string][] {
  let inside = false;
  return places.filter(([, label]) => {
    const [, type, mark = ''] = label.match(/^journal (started|done) (.*)/) ?? [];
    const was = inside;
    if (type) inside = type === 'started' && marks.test(mark);
    return was;
  });
}
