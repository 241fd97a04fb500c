import { projectPaths } from '../git/log.ts';
import { readAuthors } from './authors.ts';
import type { Change } from './change.ts';
import { changesOf, readChanges } from './changes.ts';
import { type NotesHistory, packageReader, startOf } from './history.ts';
import { linksFor } from './links.ts';
import { renderNotes } from './render.ts';
import type { NotesStyle } from './style.ts';
import type { NotesTarget } from './subjects.ts';

export type { NotesTarget };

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
  const changesOfTarget = async (target: NotesTarget): Promise<Change[]> => {
    if (!repository || !head) return [];
    if (target.name !== undefined) return changesOf(await commitsOfPackage(target.name), filters);
    const paths = filters.paths ?? projectPaths(repository);
    return readChanges(repository, { from: startOf(target), to: head, paths }, filters);
  };
  // The checks' draft and the step share one read of history.
  const read = new Map<string, Promise<Change[]>>();
  return async (target, style) => {
    const key = `${target.name} ${startOf(target)}`;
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
