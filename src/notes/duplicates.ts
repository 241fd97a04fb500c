import type { Commit } from '../git/log.ts';
import type { Change } from './change.ts';
import { splitPullRequest } from './forge-messages.ts';

/** Finds the commits that a merge with a title of its own brought in, so that the notes do not list both. */
export class MergedBranches {
  readonly #merges: { change: Change; parents: readonly string[] }[] = [];
  readonly #commits = new Map<string, { parent: string | undefined; changes: readonly Change[] }>();
  readonly #branches = new Map<Change, Change[]>();

  /** Newest first. */
  add({ hash, parents }: Commit, changes: readonly Change[]): void {
    if (parents.length > 1 && changes[0]) this.#merges.push({ change: changes[0], parents });
    if (this.#merges.length > 0) this.#commits.set(hash, { parent: parents[0], changes });
  }

  /** A branch's own commits are listed where they say what its title says. Otherwise the title replaces plain ones. */
  unlistDuplicates(isKept: (change: Change) => boolean): void {
    const seen = new Set<string>();
    const follow = (start: string | undefined): Change[] => {
      const found: Change[] = [];
      for (let hash = start; hash !== undefined && !seen.has(hash); hash = this.#commits.get(hash)?.parent) {
        seen.add(hash);
        found.push(...(this.#commits.get(hash)?.changes ?? []));
      }
      return found;
    };
    for (const { change: merge, parents } of this.#merges) {
      follow(parents[0]);
      const branch = follow(parents[1]).filter(isKept);
      this.#branches.set(merge, branch);
      if (!isKept(merge)) continue;
      const alike = branch.filter(({ type }) => type === merge.type);
      merge.isUnlisted = alike.some(({ breaking }) => merge.breaking === undefined || breaking !== undefined);
      for (const change of branch) {
        if (change.type === undefined && change.breaking === undefined && !change.reverts) change.isUnlisted = true;
      }
    }
  }

  /** What a merge brought in. It is known once `unlistDuplicates` has run. */
  changesOf(merge: Change): readonly Change[] {
    return this.#branches.get(merge) ?? [];
  }
}

/** The changes to list. Of those with the same words, as after a cherry-pick, the newest stands for all. */
export function listedOnce(changes: readonly Change[]): Change[] {
  const listed: Change[] = [];
  const places = new Map<string, number>();
  for (const change of changes) {
    if (change.isUnlisted) continue;
    const { text, number } = splitPullRequest(change.description);
    const place = places.get(text) ?? -1;
    const twin = place < 0 ? undefined : listed[place];
    const twinNumber = twin && splitPullRequest(twin.description).number;
    const isOtherPullRequest = number !== undefined && twinNumber !== undefined && number !== twinNumber;
    if (!twin || twin.type !== change.type || twin.scope !== change.scope || isOtherPullRequest) {
      places.set(text, listed.push(change) - 1);
      continue;
    }
    listed[place] = {
      ...twin,
      description: twinNumber ? twin.description : change.description,
      breaking: twin.breaking || (change.breaking ?? twin.breaking),
      closes: [...new Set([...twin.closes, ...change.closes])],
    };
  }
  return listed;
}
