import { type Commit, projectPaths, rangeArguments } from '../git/log.ts';
import { readPackageCommits } from '../git/package-commits.ts';
import { findTags } from '../git/refs.ts';
import type { Repository } from '../git/repository.ts';
import { once } from '../system/once.ts';
import { Problem } from '../system/problem.ts';
import { readAuthors } from './authors.ts';
import type { Change } from './change.ts';
import { changesOf, type MessageFilters, readChanges } from './changes.ts';
import { linksFor } from './links.ts';
import { renderNotes } from './render.ts';
import type { NotesStyle } from './style.ts';
import { type NotesTarget, packageTargets } from './subjects.ts';

export type { NotesTarget };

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

/** Writes a target's notes from its commits, in pieces. However many packages there are, history is read once. */
export function commitNotes(
  source: NotesHistory,
): (target: NotesTarget, style?: NotesStyle) => Promise<Iterable<string>> {
  const {
    project: { repository, remote },
    head,
  } = source;
  const filters = { ...source.filters, releaseMessage: source.message };
  const commitsOfPackage = packageReader(source);
  const changesOfTarget = async ({ name, previousTag }: NotesTarget): Promise<Change[]> => {
    if (!repository || !head) return [];
    if (name !== undefined) return changesOf(await commitsOfPackage(name), filters);
    const paths = filters.paths ?? projectPaths(repository);
    return readChanges(repository, { from: previousTag, to: head, paths }, filters);
  };
  // The checks' draft and the step share one read of history.
  const read = new Map<string, Promise<Change[]>>();
  return async (target, style) => {
    const key = `${target.name} ${target.previousTag}`;
    const changes = read.get(key) ?? changesOfTarget(target);
    read.set(key, changes);
    return renderNotes(await changes, {
      links: linksFor(remote?.url),
      from: target.previousTag,
      to: target.tag ?? head,
      listsAll: Boolean(filters.include?.length),
      updatedDependencies: target.updatedDependencies,
      style,
      authors: source.creditsAuthors && repository ? await readAuthors(repository.git, await changes) : undefined,
    });
  };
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
    const spans = targets.map((target) => ({ ...target, since: starts.get(target.previousTag ?? '') }));
    const [commits, inPaths] = await Promise.all([
      readPackageCommits(repository, head, spans),
      filters?.paths &&
        repository.git.output(['rev-list', ...rangeArguments({ from: undefined, to: head, paths: filters.paths })]),
    ]);
    const wanted = inPaths === undefined ? undefined : new Set(inPaths.split('\n'));
    return new Map(
      targets.map(({ name }, index) => [name, commits[index]?.filter(({ hash }) => wanted?.has(hash) ?? true)]),
    );
  });
  return async (name) => (await readAll())?.get(name) ?? [];
}

async function resolveStarts({ git }: Repository, targets: readonly NotesTarget[]): Promise<Map<string, string>> {
  const names = [...new Set(targets.flatMap(({ previousTag }) => previousTag ?? []))];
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
