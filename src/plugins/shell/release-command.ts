import * as v from 'valibot';
import { PHASE_KEYS, PHASES, type Phase } from '../../config/phases.ts';
import { findExecutable } from '../../system/find-executable.ts';
import { networkTimeoutMs } from '../../system/limits.ts';
import { Problem } from '../../system/problem.ts';
import { shellCommand } from '../../system/shell.ts';
import type { ActionStep, Check, Plugin } from '../kit/plugin.ts';
import { lineOf, SPEC_VERSION } from '../kit/protocol.ts';
import { lineFailed } from '../kit/shell-line.ts';
import { cannotRun } from './cannot-run.ts';
import { lineOptions, lineStep } from './line-step.ts';
import { directCall } from './plugin-call.ts';

// Loose, because foundry 4's plugins read keys of their own from their entry.
const options = v.looseObject({
  command: v.pipe(
    v.string(),
    v.nonEmpty('expected an executable'),
    v.description('An executable that speaks protocol 2.0.0.'),
  ),
  ...lineOptions,
});

type Options = v.InferOutput<typeof options>;

export const plugin: Plugin<Options> = {
  runsUserCode: true,
  options,
  async plan(entry, { project: { directory }, builtIns = [] }) {
    return {
      checks: [protocolCheck(entry.command, directory, builtIns)],
      steps: PHASES.flatMap((phase) => phaseStep(entry, phase, directory) ?? []),
    };
  },
};

function phaseStep(entry: Options, phase: Phase, directory: string): ActionStep | undefined {
  const line = lineOf(entry, phase);
  if (!line) return undefined;
  const step = lineStep(phase, line, directory);
  if (entry[PHASE_KEYS[phase]] !== undefined) return step;
  return {
    ...step,
    async run(context) {
      const variables = await context.variables();
      const { FOUNDRY_VERSION: version = '', FOUNDRY_MESSAGE: message = '' } = variables;
      const call = directCall(entry.command, [phase, version, message], directory);
      if (!call) return step.run(context);
      const command = { ...call, env: { ...variables, ...call.env } };
      const { exitCode } = await context.run(command, { shownAs: false, terminal: 'all' });
      if (exitCode !== 0) throw lineFailed(line, exitCode);
      return undefined;
    },
  };
}

function protocolCheck(command: string, directory: string, builtIns: readonly string[]): Check {
  return {
    title: `${command} speaks protocol ${SPEC_VERSION}`,
    scope: 'every-run',
    async run(context) {
      const call = directCall(command, ['--spec-version'], directory);
      // A command with arguments or quotes is left for the shell to find.
      if (!call && !/[\s"'$%~]/.test(command) && !findExecutable(command, directory))
        throw cannotRun(command, directory, builtIns);
      const line = `${command} --spec-version`;
      const { exitCode, stdout, stderr } = await context.run({
        ...(call ?? shellCommand(line, directory)),
        timeoutMs: networkTimeoutMs(),
      });
      if (exitCode === 0 && stdout.trim() === SPEC_VERSION) return undefined;
      if (exitCode !== 0) {
        throw new Problem(`\`${line}\` exited with ${exitCode}: ${stderr.trim()}`, {
          advice: cannotStart(exitCode)
            ? 'The shell could not start it. Check its path, its run permission and the program on its #! line.'
            : `Fix that error. A release command prints ${SPEC_VERSION} for --spec-version, and exits with 0.`,
        });
      }
      throw new Problem(`\`${line}\` printed "${stdout.trim()}", and foundry speaks protocol ${SPEC_VERSION}.`, {
        advice: `Use a version of ${command} that prints ${SPEC_VERSION} there, and nothing else.`,
      });
    },
  };
}

function cannotStart(exitCode: number): boolean {
  return exitCode === 126 || exitCode === 127;
}
