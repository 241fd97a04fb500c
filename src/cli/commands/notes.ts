import { currentVersions, independentPackages } from '../../release/describe.ts';
import { gitOptionsOf } from '../../release/setup.ts';
import { openSite } from '../../release/site.ts';
import { notesForRange } from '../../release/version/range-notes.ts';
import { mask } from '../../system/secrets.ts';
import type { Invocation } from '../invocation.ts';

export function run(invocation: Invocation): Promise<number> {
  return invocation.report(
    async () => {
      const site = await openSite(invocation.site);
      const pieces = notesForRange({
        project: site.project,
        range: invocation.argument,
        tag: gitOptionsOf(site.setup)?.tag,
        files: await currentVersions(site, { lenient: true }),
        changelog: site.setup.entries.find(({ type }) => type === 'changelog')?.options,
        packages: await independentPackages(site),
      });
      let notes = '';
      for await (const piece of pieces) {
        if (invocation.flags.json) notes += piece;
        // Written as they come, and no faster than they are read: held whole, long notes would be copied many times.
        else await new Promise((written) => process.stdout.write(mask(piece), written));
      }
      return { notes };
    },
    // The final line end.
    () => [''],
  );
}
