import type { Io } from '../release/project/io.ts';
import { abortOnSignals } from '../system/signals.ts';
import type { Writer } from '../system/writer.ts';
import { createIo } from '../ui/io.ts';
import { TextDisplay } from '../ui/text-display.ts';
import type { CallerOptions } from './caller.ts';

const NOWHERE: Writer = { write: () => true };

/** Runs `work` with the streams and listeners that the caller asked for. With `signals`, and no signal of its own, Ctrl-C interrupts it. */
export async function call<Result>(
  { stdout, stderr = stdout, signal, color = true, ...listeners }: CallerOptions,
  work: (io: Io) => Promise<Result>,
  { signals = false } = {},
): Promise<Result> {
  const choose = (given: Writer | null | undefined, own: Writer): Writer =>
    given === undefined ? own : (given ?? NOWHERE);
  const writers = { stdout: choose(stdout, process.stdout), stderr: choose(stderr, process.stderr) };
  const own = (['stdout', 'stderr'] as const).filter((stream) => writers[stream] === process[stream]);
  const controller = new AbortController();
  const interrupt = (): void => controller.abort(signal?.reason);
  if (signal?.aborted) interrupt();
  signal?.addEventListener('abort', interrupt);
  const stopListening = signals && !signal ? abortOnSignals(controller) : undefined;
  try {
    return await work(
      createIo({ ...listeners, display: new TextDisplay(writers, color, listeners.verbose), controller, own }),
    );
  } finally {
    signal?.removeEventListener('abort', interrupt);
    stopListening?.();
  }
}
