import type { Change } from './change.ts';

const SHORTEST_HASH = 7;

/**
 * Drops each revert together with what it reverts, from changes that come newest first.
 * A revert of something older stays, and a revert that was itself reverted cancels nothing.
 */
export function cancelReverts(changes: Change[]): Change[] {
  if (!changes.some(({ reverts }) => reverts)) return changes;
  const cancelled = new Set<Change>();
  const byHash = new Map<string, { revert: Change; hash: string }>();
  const bySubject = new Map<string, Change>();
  const stillToFind = new Map<Change, number>();
  const takeRevertOf = ({ hash, subject }: Change): Change | undefined => {
    const named = byHash.get(hash.slice(0, SHORTEST_HASH));
    if (named && hash.startsWith(named.hash)) return named.revert;
    if (bySubject.size === 0) return undefined;
    const revert = bySubject.get(withoutPullRequest(subject));
    bySubject.delete(withoutPullRequest(subject));
    return revert;
  };
  for (const change of changes) {
    const revert = takeRevertOf(change);
    if (revert) {
      cancelled.add(change);
      stillToFind.set(revert, (stillToFind.get(revert) ?? 0) - 1);
    } else if (change.reverts) {
      const { hashes, subject } = change.reverts;
      stillToFind.set(change, Math.max(hashes.length, 1));
      for (const hash of hashes) byHash.set(hash.slice(0, SHORTEST_HASH), { revert: change, hash });
      if (hashes.length === 0) bySubject.set(withoutPullRequest(subject), change);
    }
  }
  return changes.filter((change) => !cancelled.has(change) && stillToFind.get(change) !== 0);
}

// A squash merge adds the pull request's number, which the revert's title lacks.
function withoutPullRequest(subject: string): string {
  return subject.replace(/ \(#\d+\)$/, '');
}
