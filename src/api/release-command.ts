import { PHASE_KEYS, PHASES, type Phase } from '../config/phases.ts';
import { SPEC_VERSION } from '../plugins/kit/protocol.ts';
import { toProblem } from '../system/problem.ts';
import { keepEnvironmentSecrets, mask } from '../system/secrets.ts';
import type { Writer } from '../system/writer.ts';

export interface PhaseCall {
  version: string;
  message: string;
}

export type PhaseHandlers = { [Key in (typeof PHASE_KEYS)[Phase]]?: (call: PhaseCall) => unknown };

/**
 * Makes the running script an executable that speaks protocol 2.0.0. A handler fails by throwing; a phase with none
 * does nothing. Gives the exit code, which is also set for the process unless `args` are given.
 */
export async function releaseCommand(
  handlers: PhaseHandlers,
  {
    args,
    stdout = process.stdout,
    stderr = process.stderr,
  }: { args?: readonly string[]; stdout?: Writer; stderr?: Writer } = {},
): Promise<number> {
  const exitCode = await runHandler(handlers, args ?? process.argv.slice(2), stdout, stderr);
  if (!args) process.exitCode = exitCode;
  return exitCode;
}

async function runHandler(
  handlers: PhaseHandlers,
  [first, version, message]: readonly string[],
  stdout: Writer,
  stderr: Writer,
): Promise<number> {
  if (first === '--spec-version') {
    stdout.write(`${SPEC_VERSION}\n`);
    return 0;
  }
  const phase = PHASES.find((name) => name === first);
  if (!phase || version === undefined || message === undefined) {
    stderr.write(
      `This is a release command for foundry. Its arguments: --spec-version, or ${PHASES.join('|')} <version> <message>\n`,
    );
    return 2;
  }
  try {
    await handlers[PHASE_KEYS[phase]]?.({ version, message });
    return 0;
  } catch (error) {
    keepEnvironmentSecrets();
    stderr.write(`${mask(toProblem(error).message)}\n`);
    return 1;
  }
}
