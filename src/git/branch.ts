import type { Repository } from './repository.ts';

/** The branch that is checked out, or that a CI job's detached HEAD belongs to. */
export function branchOf(repository: Repository | undefined): string | undefined {
  return repository?.branch ?? repository?.ciBranch;
}
