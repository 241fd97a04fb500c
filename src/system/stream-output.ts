import { execa } from 'execa';
import { type Command, commandFailed } from './command.ts';
import { exitCodeOf, spawnOptions } from './process.ts';

/** Yields a long output as it comes. A non-zero exit throws, so a failed query is never a short answer. */
export async function* stream(command: Command): AsyncGenerator<Buffer> {
  const child = execa(command.file, command.args, {
    ...spawnOptions(command),
    buffer: { stdout: false, stderr: true },
  });
  try {
    for await (const chunk of child.stdout ?? []) yield chunk as Buffer;
    const result = await child;
    const exitCode = exitCodeOf(command, result);
    if (exitCode !== 0)
      throw commandFailed(command, {
        exitCode,
        stdout: '',
        stderr: result.stderr,
      });
  } finally {
    child.kill();
  }
}
