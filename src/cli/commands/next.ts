import { requestOf } from '../../operations/release.ts';
import { chooseRelease } from '../../release/plan/versions/choose-release.ts';
import { loadProject } from '../../release/project/loaded-project.ts';
import { nothingText } from '../../ui/outcome-text.ts';
import { lines, lookOf } from '../../ui/screen.ts';
import { packageTable } from '../../ui/tables.ts';
import type { Invocation } from '../invocation.ts';
import { versionOptions } from '../run-options.ts';

export function run(invocation: Invocation): Promise<number> {
  const { argument: version = 'auto', flags } = invocation;
  return invocation.report(
    async (io) => {
      const request = requestOf({ ...versionOptions(invocation), version });
      const { release, explanation } = await chooseRelease(await loadProject(invocation.loaded), request, io, {
        fetch: false,
      });
      return { version: release?.version ?? null, targets: release?.targets ?? [], explanation };
    },
    ({ version: next, targets, explanation }, look) => {
      if (!next) process.stderr.write(lines(nothingText(explanation, lookOf(process.stderr, flags.color))));
      else if (flags.verbose) process.stderr.write(lines(explanation));
      const packages = packageTable(targets, look);
      return packages.length > 0 || !next ? packages : [next];
    },
  );
}
