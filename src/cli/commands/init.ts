import { init } from '../../release/init.ts';
import type { Invocation } from '../invocation.ts';

export function run(invocation: Invocation): Promise<number> {
  return invocation.report(
    () => init(invocation.site),
    ({ file, releaseCommands }) => [
      `Wrote ${file} with: ${releaseCommands.join(', ')}.`,
      'Commit it. `foundry release --dry-run` then shows what a release would do.',
    ],
  );
}
