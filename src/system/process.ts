// Read-only queries use Node's own spawn, and not execa. A release starts with git queries, and loading execa takes
// about 115 ms on Node 20, four times Node's own start. Commands that change something use execa: run-supervised.ts.
import { type ChildProcess, spawn } from 'node:child_process';
import { childEnd, exitCodeOf, timedOut } from './child-end.ts';
import { type Command, commandFailed, describeCommand, type Finished } from './command.ts';
import { Problem } from './problem.ts';
import { processTreeOf, stopProcessTree } from './process-tree.ts';

const LARGEST_OUTPUT = 500_000_000;

/** Runs a query to its end. Any exit code is an answer; a missing program or a time-out throws. */
export async function capture(command: Command): Promise<Finished> {
  const { stdout, ...rest } = await captureBytes(command);
  return { ...rest, stdout: stdout.toString() };
}

export async function captureBytes(command: Command): Promise<Omit<Finished, 'stdout'> & { stdout: Buffer }> {
  const child = await start(command);
  const output = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
  let size = 0;
  let failure: Problem | undefined;
  const stop = (problem: Problem): void => {
    if (!failure) void stopProcessTree(processTreeOf(child.pid), 'SIGTERM');
    failure ??= problem;
  };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name]?.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= LARGEST_OUTPUT) output[name].push(chunk);
      else stop(new Problem(`${describeCommand(command)} printed more than ${LARGEST_OUTPUT / 1e6} MB.`));
    });
  }
  const timer =
    command.timeoutMs === undefined ? undefined : setTimeout(() => stop(timedOut(command)), command.timeoutMs);
  const end = await childEnd(child);
  clearTimeout(timer);
  closePipes(child);
  if (failure) throw failure;
  const stderr = Buffer.concat(output.stderr).toString();
  return { exitCode: exitCodeOf(command, end), stdout: Buffer.concat(output.stdout), stderr };
}

/** Yields a long output as it comes. A non-zero exit throws, so a failed query is never a short answer. */
export async function* stream(command: Command): AsyncGenerator<Buffer> {
  const child = await start(command);
  let stderr = '';
  child.stderr?.setEncoding('utf8').on('data', (text: string) => {
    stderr += text;
  });
  // Stdout is read below, to its end and at the caller's pace.
  const ended = childEnd({ stdout: null, stderr: child.stderr, once: child.once.bind(child) });
  try {
    for await (const chunk of child.stdout ?? []) yield chunk as Buffer;
    const exitCode = exitCodeOf(command, await ended);
    if (exitCode !== 0) throw commandFailed(command, { exitCode, stdout: '', stderr });
  } finally {
    child.kill();
    closePipes(child);
  }
}

async function start({ file, args, cwd, env, input, verbatim }: Command): Promise<ChildProcess> {
  // Node alone cannot start npm.cmd and its like.
  const run = process.platform === 'win32' ? (await import('cross-spawn')).default : spawn;
  const child = run(file, args, { cwd, env: { ...process.env, ...env }, windowsVerbatimArguments: verbatim });
  // A program may end without reading its input.
  child.stdin?.on('error', () => undefined).end(input);
  return child;
}

function closePipes(child: ChildProcess): void {
  for (const pipe of [child.stdin, child.stdout, child.stderr]) pipe?.destroy();
}
