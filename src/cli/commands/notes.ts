import { currentVersions, independentPackages } from '../../release/plan/versions/choose-release.ts';
import { notesForRange } from '../../release/plan/versions/range-notes.ts';
import { loadProject } from '../../release/project/loaded-project.ts';
import { mask } from '../../system/secrets.ts';
import type { Invocation } from '../invocation.ts';

export function run(invocation: Invocation): Promise<number> {
  return invocation.report(
    async () => {
      const loaded = await loadProject(invocation.loaded);
      const pieces = notesForRange({
        project: loaded.project,
        range: invocation.argument,
        tag: loaded.config.git?.tag,
        files: await currentVersions(loaded, { lenient: true }),
        changelog: loaded.config.entries.find(({ type }) => type === 'changelog')?.options,
        packages: await independentPackages(loaded),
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
