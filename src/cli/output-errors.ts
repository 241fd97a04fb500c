import { setImmediate as nextTurn } from 'node:timers/promises';
import { errorCode } from '../system/problem.ts';

/**
 * A failed write must not stop a release halfway, so it is reported at the end. A reader that has gone away (`| head`,
 * a closed terminal) is no failure.
 */
export async function withOutputErrors(run: () => Promise<number>): Promise<number> {
  const failures: Error[] = [];
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error: Error) => {
    const isGone = errorCode(error) === 'EPIPE' || (errorCode(error) === 'EIO' && process.stdout.isTTY);
    if (!isGone) failures.push(error);
  });
  const exitCode = await run();
  // A write's error is emitted after the write has returned.
  await nextTurn();
  const [failure] = failures;
  if (failure) process.stderr.write(`The output could not be written: ${failure.message}\n`);
  return exitCode || (failure ? 1 : 0);
}
