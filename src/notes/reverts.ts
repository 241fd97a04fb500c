import type { Change } from './change.ts';
import { splitPullRequest } from './forge-messages.ts';

const SHORTEST_HASH = 7;

/**
 * Drops each revert together with what it reverts, from changes that come newest first.
 * A revert of something older stays, and a revert that was itself reverted cancels nothing.
 */
export function cancelReverts(changes: Change[], mergedBy: (merge: Change) => readonly Change[]): Change[] {
  if (!changes.some(({ reverts }) => reverts)) return changes;
  // By hash, since a squash may be several changes.
  const cancelled = new Set<string>();
  const byHash = new Map<string, { revert: Change; hash: string }>();
  const bySubject = new Map<string, Change>();
  const stillToFind = new Map<Change, number>();
  const takeRevertOf = ({ hash, subject }: Change): Change | undefined => {
    const named = byHash.get(hash.slice(0, SHORTEST_HASH));
    if (named && hash.startsWith(named.hash)) return named.revert;
    if (bySubject.size === 0) return undefined;
    const revert = bySubject.get(splitPullRequest(subject).text);
    bySubject.delete(splitPullRequest(subject).text);
    return revert;
  };
  for (const change of changes) {
    if (cancelled.has(change.hash)) continue;
    const revert = takeRevertOf(change);
    if (revert) {
      for (const { hash } of [change, ...mergedBy(change)]) cancelled.add(hash);
      stillToFind.set(revert, (stillToFind.get(revert) ?? 0) - 1);
    } else if (change.reverts) {
      const { hashes, subject } = change.reverts;
      stillToFind.set(change, Math.max(hashes.length, 1));
      for (const hash of hashes) byHash.set(hash.slice(0, SHORTEST_HASH), { revert: change, hash });
      if (hashes.length === 0) bySubject.set(splitPullRequest(subject).text, change);
    }
  }
  return changes.filter((change) => !cancelled.has(change.hash) && stillToFind.get(change) !== 0);
}
