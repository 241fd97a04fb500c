import { change } from '../../operations/change.ts';
import type { Invocation } from '../invocation.ts';

export function run(invocation: Invocation): Promise<number> {
  const { loaded, argument: bump, flags } = invocation;
  return invocation.report(
    (io) => change({ ...loaded, bump, packages: flags.package, message: flags.message }, io),
    ({ file }) => [`Wrote ${file}. Commit it with the change.`],
  );
}
