import { join } from 'node:path';
import { shortCommit } from '../../git/refs.ts';
import { releaseCommit } from '../../plugins/kit/facts.ts';
import { pathFrom } from '../../system/paths.ts';
import { listSome } from '../../system/words.ts';
import { recordedChanges } from '../journal/file-changes.ts';
import { SOURCE } from '../journal/recovery-facts.ts';
import type { ReleaseRun } from '../run/release-run.ts';
import { hashOfFile, type Source } from '../run/source.ts';
import { filesDifferingFrom } from '../run/tree-guard.ts';

/** How the repository differs from what the finished steps saw. */
export interface SourceChanges {
  /** The commit that they saw. */
  expectedHead: string;
  /** Missing where HEAD is still that commit. */
  movedTo: string | undefined;
  /** From the project's folder: the files with other content, committed or not. */
  files: string[];
}

/** Nothing where the source is as it was. The config may change at any time, so that a step can be fixed. */
export async function findSourceChanges(run: ReleaseRun): Promise<SourceChanges | undefined> {
  const { session } = run;
  const { repository, directory } = session.project;
  const { head, hashes } = expectedSource(run);
  if (!repository?.head || !head) return undefined;
  const movedTo = repository.head === head ? undefined : repository.head;
  if (movedTo && !(await repository.git.commitOf(head))) return { expectedHead: head, movedTo, files: [] };
  const differing = await filesDifferingFrom(head, session);
  const paths = differing.files.map((path) => pathFrom(directory, join(repository.root, path)));
  const files: string[] = [];
  for (const path of new Set([...paths, ...hashes.keys()])) {
    const isConfig = join(directory, path) === session.config.file?.path && differing.config;
    if (!isConfig && !hashes.get(path)?.includes(await hashOfFile(join(directory, path)))) files.push(path);
  }
  const onlyConfigCommitted =
    differing.config && files.length === 0 && (await repository.git.isAncestor(head, repository.head));
  return files.length > 0 || (movedTo && !onlyConfigCommitted) ? { expectedHead: head, movedTo, files } : undefined;
}

export function describeSourceChanges({ expectedHead, movedTo, files }: SourceChanges): string {
  const moved = movedTo && `HEAD has moved from ${shortCommit(expectedHead)} to ${shortCommit(movedTo)}`;
  return [moved, files.length > 0 && `${listSome(files)} changed`].filter(Boolean).join(', and ');
}

/** The commit, and the hashes that each file which differs from it may have. */
function expectedSource({ session, plan, progress }: ReleaseRun): {
  head?: string;
  hashes: Map<string, (string | null)[]>;
} {
  const commit = releaseCommit(progress);
  if (commit && session.config.git?.commit) return { head: commit, hashes: new Map() };
  const source = progress.recall<Source>(SOURCE);
  const recorded = new Map<string, (string | null)[]>();
  for (const { mark } of plan.steps) {
    const isFinished = progress.of(mark).state === 'done';
    for (const { path, before = null, after = null } of recordedChanges(progress, mark))
      recorded.set(path, isFinished ? [after] : [before, after]);
  }
  const hashes = new Map(recorded);
  for (const [path, hash] of Object.entries(source?.files ?? {}))
    hashes.set(path, [hash, ...(recorded.get(path) ?? [])]);
  return { head: source?.head ?? commit ?? plan.release.head, hashes };
}
