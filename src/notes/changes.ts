import { type Commit, type Range, readLog } from '../git/log.ts';
import type { Repository } from '../git/repository.ts';
import { hasWholeRange, missingHistory } from '../git/shallow.ts';
import { type Change, toChanges } from './change.ts';
import { MergedBranches } from './duplicates.ts';
import { cancelReverts } from './reverts.ts';

export interface MessageFilters {
  /** Regular expressions on a commit's whole message. */
  include?: readonly string[] | undefined;
  exclude?: readonly string[] | undefined;
  /** The release's own commit message. A release that is prepared again has such a commit in its range. */
  releaseMessage?: string | undefined;
  /** The project's own commit types, in lower case. */
  types?: readonly string[] | undefined;
}

/** What a range changes, newest first. Only the changes are held, so a long history needs little memory. */
export async function readChanges(repository: Repository, range: Range, filters?: MessageFilters): Promise<Change[]> {
  if (!(await hasWholeRange(repository, range.from, range.to))) throw missingHistory();
  const gathering = gather(filters);
  for await (const commits of readLog(repository, range)) gathering.add(commits);
  return gathering.finish();
}

export function changesOf(commits: readonly Commit[], filters?: MessageFilters): Change[] {
  const gathering = gather(filters);
  gathering.add(commits);
  return gathering.finish();
}

export function messagePattern(source: string): RegExp {
  return new RegExp(source, 'm');
}

function gather({ include = [], exclude = [], releaseMessage, types }: MessageFilters = {}) {
  const [wanted, unwanted] = [include.map(messagePattern), exclude.map(messagePattern)];
  const passes = ({ subject, body }: Commit): boolean => {
    const matches = (pattern: RegExp): boolean => pattern.test(`${subject}\n\n${body}`.trimEnd());
    return (wanted.length === 0 || wanted.some(matches)) && !unwanted.some(matches);
  };
  const releaseSubject = releaseMessage?.split('\n', 1)[0]?.trim();
  const branches = new MergedBranches();
  const changes: Change[] = [];
  const hidden = new Set<Change>();
  return {
    add(commits: readonly Commit[]): void {
      for (const commit of commits) {
        const found = commit.subject === releaseSubject ? [] : toChanges(commit, types);
        branches.add(commit, found);
        changes.push(...found);
        if (!passes(commit)) for (const change of found) hidden.add(change);
      }
    },
    finish(): Change[] {
      branches.unlistDuplicates((change) => !hidden.has(change));
      // Filters come last: a revert that they hide has still taken its commit back.
      return cancelReverts(changes, (merge) => branches.changesOf(merge)).filter((change) => !hidden.has(change));
    },
  };
}
