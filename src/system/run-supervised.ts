import { randomUUID } from 'node:crypto';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { execa } from 'execa';
import type { Command, Finished } from './command.ts';
import { exitCodeOf, spawnOptions, timedOut } from './process.ts';
import { FAMILY_VARIABLE, type Family, familyOf, stopFamily } from './process-family.ts';
import { mask, safeCut } from './secrets.ts';
import { signalOf } from './signals.ts';

export type StreamName = 'stdin' | 'stdout' | 'stderr';

export interface Supervision {
  signal: AbortSignal;
  /** Our own streams that the command gets. Other output is captured; other input is empty. */
  handOver: readonly StreamName[];
  /** Gets captured output as it comes, masked. */
  show(stream: 'stdout' | 'stderr', text: string): void;
  /** Told of the command before it starts, again once it has a process, and with nothing when it has ended. */
  track(id: string, family: Family | undefined): void;
}

const KEPT_CHARACTERS = 1 << 20;
const UNFINISHED_WORD_MS = 200;
const DRAIN_MS = 250;

/** Runs a command that changes something. An interruption or a time-out stops it with all that it started. */
export async function runSupervised(
  command: Command,
  { signal, handOver, show, track }: Supervision,
): Promise<Finished> {
  signal.throwIfAborted();
  const id = randomUUID();
  track(id, { id });
  const child = execa(command.file, command.args, {
    ...spawnOptions({
      ...command,
      env: { ...command.env, [FAMILY_VARIABLE]: id },
    }),
    ...(handOver.includes('stdin') && command.input === undefined && { stdin: 'inherit' }),
    stdout: handOver.includes('stdout') ? 'inherit' : 'pipe',
    stderr: handOver.includes('stderr') ? 'inherit' : 'pipe',
    buffer: false,
  });
  const family = familyOf(child.pid, id);
  const stdout = follow(child.stdout, (text) => show('stdout', text));
  const stderr = follow(child.stderr, (text) => show('stderr', text));
  let stopping: Promise<void> | undefined;
  const stop = (): void => {
    stopping ??= stopFamily(family, signalOf(signal));
  };
  const timer = command.timeoutMs === undefined ? undefined : setTimeout(stop, command.timeoutMs);
  signal.addEventListener('abort', stop);
  try {
    track(id, family);
    // A daemon that the command leaves behind keeps the pipes open, so their end is not waited for.
    const exited = new Promise<{ exitCode?: number; signal?: string }>((resolve) => {
      child.once('exit', (code, name) => resolve({ exitCode: code ?? undefined, signal: name ?? undefined }));
    });
    const ending = await Promise.race([child, exited.then((value) => sleep(DRAIN_MS, value, { ref: false }))]);
    // Ctrl-C reaches the child and us at once, and the child's end may be seen first.
    if (ending.exitCode !== 0) await sleep(20);
    await stopping;
    signal.throwIfAborted();
    if (stopping) throw timedOut(command);
    return {
      exitCode: exitCodeOf(command, ending),
      stdout: stdout.kept(),
      stderr: stderr.kept(),
    };
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', stop);
    stdout.end();
    stderr.end();
    track(id, undefined);
  }
}

function follow(stream: Readable | null, show: (text: string) => void): { kept(): string; end(): void } {
  let kept = '';
  let held = '';
  let timer: NodeJS.Timeout | undefined;
  const showUpTo = (cut: number): void => {
    clearTimeout(timer);
    if (cut > 0) show(mask(held.slice(0, cut)));
    held = held.slice(cut);
  };
  const onData = (chunk: string): void => {
    kept = (kept + chunk).slice(-KEPT_CHARACTERS);
    held += chunk;
    showUpTo(safeCut(held, { wholeWords: true }));
    if (held) timer = setTimeout(() => showUpTo(safeCut(held, { wholeWords: false })), UNFINISHED_WORD_MS);
  };
  stream?.setEncoding('utf8').on('data', onData);
  return {
    kept: () => kept,
    end: () => {
      showUpTo(held.length);
      stream?.off('data', onData);
      (stream as (Readable & { unref?(): void }) | null)?.unref?.();
    },
  };
}
