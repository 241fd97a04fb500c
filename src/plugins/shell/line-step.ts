import * as v from 'valibot';
import type { Phase } from '../../config/phases.ts';
import type { Verdict } from '../../engine/step.ts';
import { Problem } from '../../system/problem.ts';
import type { ActionStep, WorkContext } from '../kit/plugin.ts';
import { lineFailed, runLine } from '../kit/shell-line.ts';

// From here up, the shell could not start the command (126, 127), or a signal ended it.
const FIRST_SHELL_EXIT_CODE = 126;

// foundry 4 read null and false as "no line".
const line = (phase: Phase) =>
  v.optional(
    v.pipe(v.union([v.string(), v.null(), v.literal(false)]), v.description(`The shell line of the ${phase} phase.`)),
  );

export const lineOptions = {
  updateFiles: line('update-files'),
  commit: line('commit'),
  register: line('register'),
  publish: line('publish'),
};

export function lineStep(phase: Phase, line: string, directory: string, doneLine?: string): ActionStep {
  return {
    phase,
    title: line,
    line,
    readsAnswers: true,
    asksOnlyBefore: true,
    async run(context) {
      const { exitCode } = await runLine(line, directory, context, { terminal: 'all' });
      if (exitCode !== 0) throw lineFailed(line, exitCode);
      return undefined;
    },
    isDone: doneLine ? (context) => runDoneLine(doneLine, directory, context) : undefined,
  };
}

async function runDoneLine(doneLine: string, directory: string, context: WorkContext): Promise<Verdict> {
  const { exitCode } = await runLine(doneLine, directory, context, { terminal: 'all' });
  if (exitCode === 0) return { state: 'done', summary: 'its done line exited with 0' };
  if (exitCode < FIRST_SHELL_EXIT_CODE) return { state: 'not-done' };
  throw new Problem(`its done line \`${doneLine}\` could not run: it exited with ${exitCode}`, {
    advice: 'Fix that line.',
  });
}
