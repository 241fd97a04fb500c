import { join } from 'node:path';
import { readFileIfPresent } from '../system/atomic-file.ts';
import { Problem } from '../system/problem.ts';
import type { Repository } from './repository.ts';

/** The commits at which a shallow clone's history is cut off. It is read afresh, since a fetch moves it. */
export function shallowEdge({ shallow, commonDirectory }: Repository): Set<string> {
  const listing = shallow ? readFileIfPresent(join(commonDirectory, 'shallow')) : undefined;
  return new Set(listing?.toString().split('\n').filter(Boolean));
}

/** Whether this clone has every commit that `to` has and `from` lacks. */
export async function hasWholeRange(repository: Repository, from: string | undefined, to: string): Promise<boolean> {
  const edge = shallowEdge(repository);
  if (edge.size === 0) return true;
  if (from !== undefined && (await repository.git.commitOf(from)) === undefined) return false;
  const excluded = from === undefined ? [] : [`^${from}`];
  const roots = await repository.git.output(['rev-list', '--max-parents=0', '--end-of-options', to, ...excluded, '--']);
  return !roots.split('\n').some((commit) => edge.has(commit));
}

export function missingHistory(): Problem {
  return new Problem('This clone is shallow, and lacks the history since the last release.', {
    advice:
      'Run `git fetch --unshallow --tags`. In CI, check out the whole history (`fetch-depth: 0`, `GIT_DEPTH: 0`).',
  });
}
