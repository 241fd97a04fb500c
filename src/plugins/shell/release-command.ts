import * as v from 'valibot';
import { PHASES } from '../../config/phases.ts';
import { findExecutable } from '../../system/find-executable.ts';
import { networkTimeoutMs } from '../../system/limits.ts';
import { suggestNearest } from '../../system/nearest.ts';
import { Problem } from '../../system/problem.ts';
import { shellCommand } from '../../system/shell.ts';
import type { Check, Plugin } from '../kit/plugin.ts';
import { lineOptions, lineStep } from './line-step.ts';
import { lineOf, SPEC_VERSION } from './protocol.ts';

// Loose, because foundry 4's plugins read keys of their own from their entry.
const options = v.looseObject({
  command: v.pipe(
    v.string(),
    v.nonEmpty('expected an executable'),
    v.description('An executable that speaks protocol 2.0.0.'),
  ),
  ...lineOptions,
});

export const plugin: Plugin<v.InferOutput<typeof options>> = {
  options,
  async plan(entry, { project: { directory }, builtIns = [] }) {
    return {
      checks: [protocolCheck(entry.command, directory, builtIns)],
      steps: PHASES.flatMap((phase) => {
        const line = lineOf(entry, phase);
        return line ? lineStep(phase, line, directory) : [];
      }),
    };
  },
};

function protocolCheck(command: string, directory: string, builtIns: readonly string[]): Check {
  return {
    title: `${command} speaks protocol ${SPEC_VERSION}`,
    scope: 'every-run',
    async run(context) {
      // A command with arguments or quotes is the shell's to find.
      if (!/[\s"'$%~]/.test(command) && !findExecutable(command, directory)) {
        const hint = /^[a-zA-Z]+$/.test(command) ? ` ${suggestNearest(command, builtIns)}` : '';
        throw new Problem(`The release command "${command}" was not found, or is not executable.${hint}`, {
          advice: 'Install it in node_modules or on your PATH. `foundry commands --all` lists what is here.',
        });
      }
      const line = `${command} --spec-version`;
      const { exitCode, stdout, stderr } = await context.run({
        ...shellCommand(line, directory),
        timeoutMs: networkTimeoutMs(),
      });
      if (exitCode === 0 && stdout.trim() === SPEC_VERSION) return undefined;
      const seen = exitCode === 0 ? `printed "${stdout.trim()}"` : `exited with ${exitCode}: ${stderr.trim()}`;
      throw new Problem(`\`${line}\` ${seen}`, {
        advice: `Use a release of ${command} that prints ${SPEC_VERSION} there.`,
      });
    },
  };
}
