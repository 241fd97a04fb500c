import type { Registry } from '../registry.ts';
import type { Result } from '../sandbox.ts';
import { ACTIONS, CONTINUATIONS, STOPS } from './actions.ts';
import { assertExact, assertNoWorkLost, assertTrueSuccess, usersWork } from './invariants.ts';
import { World } from './world.ts';

/** `abort` is the way out that foundry names where the version is taken or the code is fixed. */
export type Ending = 'finished' | 'aborted by choice' | 'aborted on advice';

const MOST_RUNS = 8;

/**
 * A release stops in some way, its user does one to three ordinary things and goes on in some way, once or twice, and
 * then does only what foundry advises. Throws, with the transcript, where anything wrong is public or any work is lost.
 */
export async function playStory(verdaccio: Registry, seed: string): Promise<Ending> {
  const world = await World.create(verdaccio, seed);
  try {
    let command = 'release minor';
    for (let rounds = world.pick([1, 1, 2]); rounds > 0; rounds--) {
      const stop = world.pick(STOPS);
      await checked(world, command, () => stop(world, command));
      world.fix();
      if (await hasEnded(world)) break;
      for (let things = world.pick([1, 2, 3]); things > 0; things--) await world.pick(Object.values(ACTIONS))(world);
      command = world.pick(rounds > 1 ? CONTINUATIONS.filter((one) => !one.startsWith('abort')) : CONTINUATIONS);
      if (rounds === 1) await checked(world, command, () => world.box.foundry(command));
    }
    return await followAdvice(world);
  } catch (cause) {
    throw new Error(`The story ${seed} went wrong: ${(cause as Error).message}\n\n${world.transcript}`, { cause });
  } finally {
    world.dispose();
  }
}

async function checked(world: World, command: string, run: () => Promise<Result>): Promise<Result> {
  const before = usersWork(world);
  const result = world.note(`foundry ${command}`, await run());
  assertNoWorkLost(world, before);
  await assertExact(world);
  await assertTrueSuccess(world, result.stdout);
  return result;
}

async function followAdvice(world: World): Promise<Ending> {
  let command = 'resume';
  let wasAdvised = false;
  for (let runs = 0; runs < MOST_RUNS; runs++) {
    if (await hasEnded(world)) {
      if (wasAdvised) return 'aborted on advice';
      return /^Release \S+ is aborted/m.test(world.transcript) ? 'aborted by choice' : 'finished';
    }
    const { exitCode, stderr } = await checked(world, command, () => world.box.foundry(command));
    wasAdvised = command === 'abort -y';
    if (exitCode !== 0) command = await takeAdvice(world, stderr);
  }
  throw new Error('the advice does not lead out');
}

/** Runs the git commands that the advice prints, and gives the foundry command that it names. */
async function takeAdvice(world: World, advice: string): Promise<string> {
  const isPublished = (await world.registry.versions(world.name)).length > 0;
  const inline = [...advice.matchAll(/`((?:git|rm) [^`]+)`/g)].map((match) => match[1]!);
  const lines =
    advice.match(/^ {2}git .*/gm) ??
    [(isPublished && inline.find((line) => line.includes('--no-rebase'))) || inline[0] || []].flat();
  // What git itself then says is for the user to follow too: uncommitted edits are in the way of a pull.
  const follows =
    lines.length > 0 &&
    (await world.shell(`set -e\n${lines.join('\n').replace(/^git pull/, 'git -c pull.rebase=false pull --autostash')}`))
      .exitCode === 0;
  if (follows) return advice.includes('and then `foundry abort`') ? 'abort -y' : 'resume';
  if (lines.length > 0) await world.shell('git rebase --abort || git merge --abort');
  return (
    advice.match(/`foundry (resume [a-z][^`]*)`/)?.[1] ??
    (lines.length > 0 || advice.includes('foundry abort') ? 'abort -y' : 'resume')
  );
}

/** No journal of this clone is open. One that was never written counts, as after a kill at the very start. */
async function hasEnded({ box }: World): Promise<boolean> {
  const path = '.git/foundry/root/journal.jsonl';
  return !box.exists(path) || box.read(path).includes('"type":"ended"');
}
