import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, type TestContext } from 'vitest';
import { findExecutable } from '../../src/system/find-executable.ts';
import { type Files, type Result, Sandbox } from './sandbox.ts';

/** A sandbox that lasts as long as the test. */
export async function sandbox(files: Files = {}): Promise<Sandbox> {
  const box = await Sandbox.create(files);
  onTestFinished(() => box.dispose());
  return box;
}

/** Asserts the exit code, and shows the run's output where it is another. */
export async function exits(exitCode: number, run: Promise<Result>): Promise<Result> {
  const result = await run;
  expect(result.exitCode, result.output).toBe(exitCode);
  return result;
}

/** The path of a system tool. Where it is missing the test is skipped, unless skips are forbidden. */
export function needsTool(context: TestContext, name: string): string {
  const path = findExecutable(name, '/');
  if (path === undefined && process.env.TESTS_MAY_NOT_SKIP) throw new Error(`${name} is not installed`);
  return path ?? context.skip(`${name} is not installed`);
}

export async function until(holds: () => unknown, limitMs = 60_000): Promise<void> {
  const deadline = Date.now() + limitMs;
  while (!(await holds())) {
    if (Date.now() > deadline) throw new Error(`Still waiting for ${holds}`);
    await sleep(25);
  }
}
