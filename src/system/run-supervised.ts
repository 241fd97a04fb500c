import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { execa } from 'execa';
import { childEnd, exitCodeOf, timedOut } from './child-end.ts';
import type { Command, Finished } from './command.ts';
import { followOutput } from './follow-output.ts';
import { COMMAND_ID_VARIABLE, type ProcessTree, processTreeOf, stopProcessTree } from './process-tree.ts';
import { signalOf } from './signals.ts';
import { type MarkerFile, openMarkerFile } from './windows/marker-file.ts';

export type StreamName = 'stdin' | 'stdout' | 'stderr';

export interface Supervision {
  signal: AbortSignal;
  /** Our own streams that the command gets. Other output is captured; other input is empty. */
  handOver: readonly StreamName[];
  /** Gets captured output as it comes, masked. */
  show(stream: 'stdout' | 'stderr', text: string): void;
  /** Told of the command before it starts, again once it has a process, and with nothing when it has ended. */
  track(id: string, tree: ProcessTree | undefined): void;
}

/** Runs a command that changes something. An interruption or a time-out stops it with all that it started. */
export async function runSupervised(command: Command, supervision: Supervision): Promise<Finished> {
  supervision.signal.throwIfAborted();
  const id = randomUUID();
  const marker = openMarkerFile(id);
  try {
    supervision.track(id, { id, marker: marker?.path });
    return await runTracked(command, supervision, id, marker);
  } finally {
    supervision.track(id, undefined);
    marker?.remove();
  }
}

async function runTracked(
  command: Command,
  { signal, handOver, show, track }: Supervision,
  id: string,
  marker: MarkerFile | undefined,
): Promise<Finished> {
  const { file, args, cwd, env, input, verbatim } = command;
  const output = (name: StreamName): 'inherit' | 'pipe' => (handOver.includes(name) ? 'inherit' : 'pipe');
  const stdin = input !== undefined ? 'pipe' : handOver.includes('stdin') ? 'inherit' : 'ignore';
  const child = execa(file, args, {
    cwd,
    env: { ...env, [COMMAND_ID_VARIABLE]: id },
    input,
    // execa's types allow only the first ten file descriptors.
    stdio: [stdin, output('stdout'), output('stderr'), ...(marker ? [marker.descriptor as 3] : [])],
    windowsVerbatimArguments: verbatim,
    buffer: false,
    reject: false,
    // Our own signal handlers decide when children are stopped.
    cleanup: false,
  });
  const tree = { ...processTreeOf(child.pid, id), marker: marker?.path };
  const stdout = followOutput(child.stdout, (text) => show('stdout', text));
  const stderr = followOutput(child.stderr, (text) => show('stderr', text));
  let stopping: Promise<void> | undefined;
  const stop = (): void => {
    stopping ??= stopProcessTree(tree, signalOf(signal));
  };
  let isFinished = false;
  child.stderr?.on('data', () => {
    isFinished ||= command.finishedWhen?.test(stderr.kept()) === true;
    if (isFinished) stop();
  });
  const timer = command.timeoutMs === undefined ? undefined : setTimeout(stop, command.timeoutMs);
  signal.addEventListener('abort', stop);
  try {
    track(id, tree);
    const ending = await Promise.race([child, childEnd(child)]);
    // Ctrl-C reaches the child and us at once, and the child's end may be seen first.
    if (ending.exitCode !== 0) await sleep(20);
    await stopping;
    signal.throwIfAborted();
    if (stopping && !isFinished) throw timedOut(command);
    return {
      exitCode: isFinished ? 0 : exitCodeOf(command, ending),
      stdout: stdout.kept(),
      stderr: stderr.kept(),
    };
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', stop);
    stdout.end();
    stderr.end();
  }
}
