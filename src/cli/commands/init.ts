import { initCi } from '../../operations/ci-workflow.ts';
import { init } from '../../operations/init.ts';
import type { Invocation } from '../invocation.ts';

declare const FOUNDRY_OWN_VERSION: string;

export function run(invocation: Invocation): Promise<number> {
  if (invocation.flags.ci) return runWithCi(invocation);
  return invocation.report(
    () => init(invocation.loaded),
    ({ file, releaseCommands, warnings }) => [
      `Wrote ${file} with: ${releaseCommands.join(', ')}.`,
      ...warnings.map((text) => `Warning: ${text}. To change that, remove "publish" from that entry.`),
      'Commit it. `foundry release --dry-run` then shows what a release would do.',
    ],
  );
}

function runWithCi(invocation: Invocation): Promise<number> {
  return invocation.report(
    () => initCi(invocation.loaded, FOUNDRY_OWN_VERSION),
    ({ file, releaseCommands = [], workflow, branch, setup }) => [
      ...(file ? [`Wrote ${file} with: ${releaseCommands.join(', ')}.`] : []),
      `Wrote ${workflow}, which runs on every push to ${branch}. Before you commit it:`,
      ...setup.map((step) => `- ${step}`),
    ],
  );
}
