import { type Commit, type Range, readLog } from '../git/log.ts';
import type { Repository } from '../git/repository.ts';
import { hasWholeRange, missingHistory } from '../git/shallow.ts';
import { type Change, toChange } from './change.ts';
import { cancelReverts } from './reverts.ts';

/** Regular expressions on a commit's whole message. */
export interface MessageFilters {
  include?: readonly string[] | undefined;
  exclude?: readonly string[] | undefined;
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

function gather({ include = [], exclude = [] }: MessageFilters = {}) {
  const [wanted, unwanted] = [include.map(messagePattern), exclude.map(messagePattern)];
  const passes = ({ subject, body }: Commit): boolean => {
    const matches = (pattern: RegExp): boolean => pattern.test(`${subject}\n\n${body}`.trimEnd());
    return (wanted.length === 0 || wanted.some(matches)) && !unwanted.some(matches);
  };
  const changes: Change[] = [];
  const hidden = new Set<Change>();
  return {
    add(commits: readonly Commit[]): void {
      for (const commit of commits) {
        const change = toChange(commit);
        if (change) changes.push(change);
        if (change && !passes(commit)) hidden.add(change);
      }
    },
    // Filters come last: a revert that they hide has still taken its commit back.
    finish: (): Change[] => cancelReverts(changes).filter((change) => !hidden.has(change)),
  };
}
