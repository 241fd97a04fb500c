import type { Check, PackageContents, Packing } from '../../plugins/kit/plugin.ts';
import { count, listSome } from '../../system/words.ts';
import { describeSize } from '../plan/describe-size.ts';
import { describeStrayFiles, findUntracked, refuseCredentials } from '../run/pack/untracked-files.ts';
import type { ReleaseRun } from '../run/release-run.ts';
import type { Draft } from './draft.ts';

/** For a dry run and a confirmation: what the pack step would stop at, as far as is known without running scripts. */
export function packageChecks({ session: { project }, selection }: ReleaseRun, draft: Draft): Check[] {
  // A line of the user's may yet move a file out of the way.
  const isCertain = !selection.pending.some(({ runsUserCode, phase }) => runsUserCode && phase === 'update-files');
  return selection.pending.flatMap(({ mark, packing }) => {
    if (!packing?.preview) return [];
    const run = async (): Promise<{ warning: string } | undefined> => {
      const packages = await draft.packages(packing).catch(() => []);
      const untracked = await findUntracked(project, packages, packing);
      if (isCertain) refuseCredentials(untracked);
      const warning = await describeStrayFiles(project, untracked, Date.now());
      return warning ? { warning } : undefined;
    };
    return { title: `${mark} finds no stray files`, run };
  });
}

/** The file count, the size and the new files of each package. */
export async function describePackages(packing: Packing, draft: Draft): Promise<string | undefined> {
  const lines = await Promise.all((await draft.packages(packing)).map(describePackage));
  return lines.join('\n') || undefined;
}

async function describePackage({ label, files, publishedFiles }: PackageContents): Promise<string> {
  const size = describeSize(files.reduce((sum, file) => sum + file.size, 0));
  const published = await publishedFiles?.().catch(() => undefined);
  const known = new Set(published);
  const added = published ? files.map(({ path }) => path).filter((path) => !known.has(path)) : [];
  return `${label}: ${count(files.length, 'file')}, ${size}${added.length > 0 ? `; new: ${listSome(added)}` : ''}`;
}
