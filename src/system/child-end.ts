import type { ChildProcess } from 'node:child_process';
import { constants } from 'node:os';
import { type Command, describeCommand, missingProgram } from './command.ts';
import { errorCode, Problem } from './problem.ts';

/** How a child process ended, or why it never started. */
export interface ChildEnd {
  exitCode?: number;
  signal?: string;
  code?: string;
  originalMessage?: string;
}

type Child = Pick<ChildProcess, 'stdout' | 'stderr'> & Pick<NodeJS.EventEmitter, 'once'>;

const QUIET_MS = 50;
const MOST_DRAIN_ROUNDS = 20;

/**
 * Resolves when the child has exited and its output has been read. A daemon that it started, such as an ssh
 * ControlMaster, can hold the pipes open for hours, so after the exit they are read only until they are quiet.
 */
export function childEnd(child: Child): Promise<ChildEnd> {
  return new Promise((resolve) => {
    let hasNewOutput = false;
    let timer: NodeJS.Timeout | undefined;
    const finish = (end: ChildEnd): void => {
      clearTimeout(timer);
      resolve(end);
    };
    const drain = (end: ChildEnd, roundsLeft: number): void => {
      hasNewOutput = false;
      const next = (): void => (hasNewOutput && roundsLeft > 0 ? drain(end, roundsLeft - 1) : finish(end));
      // A busy event loop runs timers before it reads pipes, and immediates after.
      timer = setTimeout(() => setImmediate(next), QUIET_MS);
    };
    for (const stream of [child.stdout, child.stderr]) {
      stream?.on('data', () => {
        hasNewOutput = true;
      });
    }
    child.once('error', (error: Error) => finish({ code: errorCode(error), originalMessage: error.message }));
    child.once('exit', (exitCode: number | null, signal: string | null) => {
      const end = { exitCode: exitCode ?? undefined, signal: signal ?? undefined };
      child.once('close', () => finish(end));
      drain(end, MOST_DRAIN_ROUNDS);
    });
  });
}

/** The exit code as a shell would report it. Throws where the program never ran. */
export function exitCodeOf(command: Command, end: ChildEnd): number {
  if (end.exitCode !== undefined) return end.exitCode;
  if (end.signal) return 128 + constants.signals[end.signal as NodeJS.Signals];
  if (end.code === 'ENOENT') throw missingProgram(command.file);
  throw new Problem(`${command.file} could not be started: ${end.originalMessage}`, {
    advice: end.code === 'EACCES' ? 'Make sure that the file is executable.' : undefined,
  });
}

export function timedOut(command: Command): Problem {
  const seconds = Math.round((command.timeoutMs ?? 0) / 1000);
  return new Problem(`${describeCommand(command)} did not finish within ${seconds} s`, { transient: true });
}
