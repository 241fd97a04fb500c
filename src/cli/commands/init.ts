import { init } from '../../operations/init.ts';
import type { Invocation } from '../invocation.ts';

export function run(invocation: Invocation): Promise<number> {
  return invocation.report(
    () => init(invocation.loaded),
    ({ file, releaseCommands, warnings }) => [
      `Wrote ${file} with: ${releaseCommands.join(', ')}.`,
      ...warnings.map((text) => `Warning: ${text}. To change that, remove "publish" from that entry.`),
      'Commit it. `foundry release --dry-run` then shows what a release would do.',
    ],
  );
}
