import { type ExecFileException, execFile } from 'node:child_process';
import { constants } from 'node:os';
import type { Options } from 'execa';
import { type Command, describeCommand, type Finished, missingProgram } from './command.ts';
import { Problem } from './problem.ts';
import { familyOf, stopFamily } from './process-family.ts';

const LARGEST_OUTPUT = 500_000_000;

/** Runs a quiet query to its end. Any exit code is an answer; a missing program or a time-out throws. */
export async function capture(command: Command): Promise<Finished> {
  const { stdout, ...rest } = await captureBytes(command);
  return { ...rest, stdout: stdout.toString() };
}

/** Through Node's own `execFile`: a release makes many short queries, and execa would double the cost of each. */
export function captureBytes(command: Command): Promise<Omit<Finished, 'stdout'> & { stdout: Buffer }> {
  const { file, args, cwd, env, input, verbatim, timeoutMs } = command;
  const options = { cwd, env: { ...process.env, ...env }, windowsVerbatimArguments: verbatim };
  return new Promise((resolve, reject) => {
    let isLate = false;
    const child = execFile(
      file,
      args,
      { ...options, encoding: 'buffer', maxBuffer: LARGEST_OUTPUT },
      (error, stdout, stderr) => {
        clearTimeout(timer);
        try {
          if (isLate) throw timedOut(command);
          resolve({ exitCode: error ? exitCodeOf(command, endingOf(error)) : 0, stdout, stderr: stderr.toString() });
        } catch (problem) {
          reject(problem);
        }
      },
    );
    // The whole family, because an ssh that outlives its git keeps the pipes open.
    const stop = (): void => {
      isLate = true;
      void stopFamily(familyOf(child.pid), 'SIGTERM');
    };
    const timer = timeoutMs === undefined ? undefined : setTimeout(stop, timeoutMs);
    // A program may end without reading its input.
    child.stdin?.on('error', () => undefined).end(input);
  });
}

function endingOf({ code, signal, message }: ExecFileException): Ending {
  if (typeof code === 'number') return { exitCode: code };
  const isMaxBuffer = code === 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER';
  return { code: code ?? undefined, signal: signal ?? undefined, isMaxBuffer, originalMessage: message };
}

export function spawnOptions({ cwd, env, input, verbatim }: Command) {
  return {
    cwd,
    env,
    ...(input === undefined ? { stdin: 'ignore' as const } : { input }),
    windowsVerbatimArguments: verbatim,
    stripFinalNewline: false,
    reject: false,
    // Our own signal handlers decide what becomes of children.
    cleanup: false,
  } satisfies Options;
}

interface Ending {
  exitCode?: number;
  signal?: string;
  code?: string;
  isMaxBuffer?: boolean;
  originalMessage?: string;
}

/** The exit code as a shell would report it. Throws where the program never ran, or we cut it short. */
export function exitCodeOf(command: Command, ending: Ending): number {
  if (ending.isMaxBuffer) throw new Problem(`${describeCommand(command)} printed more than we can hold.`);
  if (ending.exitCode !== undefined) return ending.exitCode;
  if (ending.signal) return 128 + constants.signals[ending.signal as NodeJS.Signals];
  if (ending.code === 'ENOENT') throw missingProgram(command.file);
  throw new Problem(`${command.file} could not be started: ${ending.originalMessage}`);
}

export function timedOut(command: Command): Problem {
  const seconds = Math.round((command.timeoutMs ?? 0) / 1000);
  return new Problem(`${describeCommand(command)} did not finish within ${seconds} s`, { transient: true });
}
