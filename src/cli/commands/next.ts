import { next } from '../../operations/next.ts';
import { nothingText } from '../../ui/outcome-text.ts';
import { lines, lookOf } from '../../ui/screen.ts';
import { packageTable } from '../../ui/tables.ts';
import type { Invocation } from '../invocation.ts';
import { versionOptions } from '../run-options.ts';

export function run(invocation: Invocation): Promise<number> {
  const { argument: version, flags } = invocation;
  return invocation.report(
    (io) => next({ ...invocation.loaded, ...versionOptions(invocation), version }, io),
    ({ version: found, targets, explanation }, look) => {
      if (!found) process.stderr.write(lines(nothingText(explanation, lookOf(process.stderr, flags.color))));
      else if (flags.verbose) process.stderr.write(lines(explanation));
      const packages = packageTable(targets, look);
      return packages.length > 0 || !found ? packages : [found];
    },
  );
}
