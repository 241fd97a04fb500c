import { independentPackages } from '../../release/describe.ts';
import { gitOptionsOf } from '../../release/setup.ts';
import { openSite } from '../../release/site.ts';
import { notesForRange } from '../../release/version/range-notes.ts';
import type { Invocation } from '../invocation.ts';

export function run(invocation: Invocation): Promise<number> {
  return invocation.report(
    async () => {
      const site = await openSite(invocation.site);
      const notes = await notesForRange({
        project: site.project,
        range: invocation.argument,
        tag: gitOptionsOf(site.setup)?.tag,
        changelog: site.setup.entries.find(({ type }) => type === 'changelog')?.options,
        packages: await independentPackages(site),
      });
      return { notes };
    },
    ({ notes }) => (notes ? [notes.trimEnd()] : []),
  );
}
