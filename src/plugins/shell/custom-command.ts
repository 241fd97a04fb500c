import * as v from 'valibot';
import { PHASE_KEYS, PHASES } from '../../config/phases.ts';
import { Problem } from '../../system/problem.ts';
import { shellCommand } from '../../system/shell.ts';
import type { Check, Plugin } from '../kit/plugin.ts';
import { lineOptions, lineStep } from './line-step.ts';

const SHOWN_LINES = 30;
const doneLine = v.optional(v.string());

const fields = v.strictObject({
  ...lineOptions,
  verify: v.optional(
    v.pipe(v.string(), v.description('A shell line that runs with the checks, but not in a dry run.')),
  ),
  done: v.optional(
    v.pipe(
      v.strictObject({ updateFiles: doneLine, commit: doneLine, register: doneLine, publish: doneLine }),
      v.description('For each phase, a shell line that exits with 0 where that step is already done.'),
    ),
  ),
});

type Options = v.InferOutput<typeof fields>;

export const plugin: Plugin<Options> = {
  runsUserCode: true,
  options: v.pipe(
    fields,
    v.check(
      (options) => Boolean(options.verify) || Object.values(PHASE_KEYS).some((key) => options[key]),
      'expected a shell line under updateFiles, commit, register, publish or verify',
    ),
    v.check(
      (options) => Object.values(PHASE_KEYS).every((key) => options[key] || !options.done?.[key]),
      'expected "done" lines only for phases that have a line of their own',
    ),
  ),
  async plan(options, { project: { directory } }) {
    return {
      checks: options.verify ? [verifyCheck(options.verify, directory)] : [],
      steps: PHASES.flatMap((phase) => {
        const line = options[PHASE_KEYS[phase]];
        return line ? lineStep(phase, line, directory, options.done?.[PHASE_KEYS[phase]]) : [];
      }),
    };
  },
};

function verifyCheck(line: string, directory: string): Check {
  return {
    title: `\`${line}\` passes`,
    runsUserCode: true,
    async run(context) {
      const { exitCode, stdout, stderr } = await context.run(shellCommand(line, directory, await context.variables()));
      if (exitCode === 0) return undefined;
      const lastLines = [stdout, stderr]
        .flatMap((text) => text.trimEnd().split('\n').slice(-SHOWN_LINES))
        .filter(Boolean);
      throw new Problem([`\`${line}\` exited with ${exitCode}.`, ...lastLines].join('\n'), {
        advice: 'Fix what it reports, and try again.',
      });
    },
  };
}
