import { type Commit, type Range, rangeArguments, readLog } from '../git/log.ts';
import { readPackageCommits } from '../git/package-commits.ts';
import { findTags } from '../git/refs.ts';
import type { Repository } from '../git/repository.ts';
import { once } from '../system/once.ts';
import { Problem } from '../system/problem.ts';
import type { MessageFilters } from './changes.ts';
import { type NotesTarget, packageTargets } from './subjects.ts';

/** The history that notes are written from. */
export interface NotesHistory {
  project: { repository: Repository | undefined; remote: { url: string } | undefined };
  head: string | undefined;
  targets: readonly NotesTarget[];
  /** The release's commit message. */
  message?: string | undefined;
  filters?: (MessageFilters & { paths?: readonly string[] | undefined }) | undefined;
  creditsAuthors?: boolean | undefined;
}

/** The revision after which a target's notes start. */
export function startOf({ previousCommit, previousTag }: NotesTarget): string | undefined {
  return previousCommit ?? previousTag;
}

export async function readCommits(repository: Repository, range: Range): Promise<Commit[]> {
  const commits: Commit[] = [];
  for await (const batch of readLog(repository, range)) commits.push(...batch);
  return commits;
}

/** Gives the commits of a target that is a package of a workspace. */
export function packageReader({
  project: { repository },
  head,
  targets: wholes,
  filters,
}: NotesHistory): (name: string) => Promise<Commit[]> {
  const readAll = once(async () => {
    if (!repository || !head) return undefined;
    const targets = wholes.flatMap((target) => (target.name === undefined ? packageTargets(target) : target));
    const starts = await resolveStarts(repository, targets);
    const spans = targets.map((target) => ({
      ...target,
      since: target.previousCommit ?? starts.get(target.previousTag ?? ''),
    }));
    const [commits, inPaths] = await Promise.all([
      readPackageCommits(repository, head, spans),
      filters?.paths &&
        repository.git.output(['rev-list', ...rangeArguments({ from: undefined, to: head, paths: filters.paths })]),
    ]);
    const wanted = inPaths === undefined ? undefined : new Set(inPaths.split('\n'));
    const outside = new Map<string, Commit[]>();
    for (const hash of new Set(targets.flatMap(({ outsideCommits = [] }) => outsideCommits))) {
      outside.set(hash, await readCommits(repository, { from: `${hash}^@`, to: hash }));
    }
    return new Map(
      targets.map(({ name, outsideCommits = [] }, index) => {
        const own = commits[index]?.filter(({ hash }) => !outsideCommits.includes(hash)) ?? [];
        const all = [...own, ...outsideCommits.flatMap((hash) => outside.get(hash) ?? [])];
        return [name, all.filter(({ hash }) => wanted?.has(hash) ?? true)];
      }),
    );
  });
  return async (name) => (await readAll())?.get(name) ?? [];
}

async function resolveStarts({ git }: Repository, targets: readonly NotesTarget[]): Promise<Map<string, string>> {
  const names = [
    ...new Set(targets.flatMap(({ previousTag, previousCommit }) => (previousCommit ? [] : (previousTag ?? [])))),
  ];
  const starts = await findTags(git, names);
  for (const name of names.filter((tag) => !starts.has(tag))) {
    const commit = await git.commitOf(name);
    if (commit === undefined) {
      throw new Problem(`The notes start at ${name}, which this clone lacks.`, { advice: 'Run `git fetch --tags`.' });
    }
    starts.set(name, commit);
  }
  return starts;
}
