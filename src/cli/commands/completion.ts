import { complete } from '../completion/index.ts';
import type { Invocation } from '../invocation.ts';

/** Reached only where a flag comes before the subcommand. */
export function run({ argument }: Invocation): Promise<number> {
  return complete(argument === undefined ? [] : [argument]);
}
