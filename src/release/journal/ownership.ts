import type { StoredJournal } from '../../engine/journal-text.ts';
import { branchOf } from '../../git/branch.ts';
import { branchBeingRebased } from '../../git/operation.ts';
import type { Repository } from '../../git/repository.ts';
import { releaseCommit } from '../../plugins/kit/facts.ts';
import { inCi } from '../../system/terminal.ts';
import { subjectOf } from './subject.ts';

/** What ties an unfinished release to a checkout. */
export interface ReleaseOrigin {
  version: string;
  /** Missing where it began on a detached HEAD. */
  branch?: string | undefined;
  /** The commit that it began on. */
  head?: string | undefined;
  commit?: string | undefined;
  /** The branch that its own shell steps left checked out. */
  stoppedOn?: string | undefined;
}

export interface Checkout {
  branch: string | undefined;
  head: string | undefined;
  /** A CI runner checks out unrelated commits one after the other; a person's detached HEAD moves by their own work. */
  inCi: boolean;
}

export function originOf({ progress }: StoredJournal): ReleaseOrigin {
  const { version, branch, head } = subjectOf(progress).release;
  return { version, branch, head, commit: releaseCommit(progress) };
}

export function checkoutOf(repository: Repository): Checkout {
  return { branch: branchOf(repository) ?? branchBeingRebased(repository), head: repository.head, inCi: inCi() };
}

/** The release that belongs to this checkout: its branch's or, where either has no branch, the one at its commit. */
export function findOwnRelease<Found extends { origin: ReleaseOrigin }>(
  releases: readonly Found[],
  { branch, head, inCi }: Checkout,
): Found | undefined {
  const byCommit = head ? releases.filter(({ origin }) => !branch || !origin.branch) : [];
  const begunHere = byCommit.filter(({ origin }) => origin.head === head);
  return (
    releases.find(({ origin }) => branch && [origin.branch, origin.stoppedOn].includes(branch)) ??
    byCommit.find(({ origin }) => origin.commit === head) ??
    (begunHere.length === 1 ? begunHere[0] : undefined) ??
    (branch || inCi ? undefined : byCommit.find(({ origin }) => !origin.branch))
  );
}
