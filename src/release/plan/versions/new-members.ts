import { posix } from 'node:path';
import type { Repository } from '../../../git/repository.ts';
import { isExample, isPlaceholder, isProduct } from '../../../versioning/package-kinds.ts';
import type { Member, VersionLine } from '../../../versioning/plan/input.ts';
import type { Evidence } from './evidence.ts';
import { NO_ACTIVITY } from './package-changes.ts';
import type { SourcePackage } from './sources.ts';

/**
 * Marks the packages that are new, and drops the examples that were never released. The registry is asked only about
 * examples, and about packages that the last release cannot have had.
 */
export async function confirmMembers(
  packages: readonly SourcePackage[],
  named: readonly string[],
  { releases }: VersionLine,
  repository: Repository | undefined,
  evidence: Evidence,
): Promise<(Member & SourcePackage)[]> {
  const uploaded = packages.filter(({ isPrivate }) => !isPrivate);
  const known = await foldersAt(repository, releases[0]?.commit, uploaded);
  const hasProducts = packages.some(isProduct);
  const members = await Promise.all(
    packages.map(async (one) => {
      const isInDoubt = !one.isPrivate && (isExample(one) || !known.has(one.directory) || isPlaceholder(one.version));
      const answer = isInDoubt ? await evidence.askRegistry(one.name, one.published) : 'no registry';
      const isOurs = answer === 'no registry' || (Array.isArray(answer) && answer.includes(one.version ?? ''));
      if (isExample(one) && hasProducts && !isOurs && !named.includes(one.name)) return [];
      return { ...one, ...NO_ACTIVITY, isNew: Array.isArray(answer) && answer.length === 0 };
    }),
  );
  return members.flat();
}

/** The packages' folders that a commit has. */
async function foldersAt(
  repository: Repository | undefined,
  commit: string | undefined,
  packages: readonly SourcePackage[],
): Promise<Set<string>> {
  if (!repository || !commit || packages.length === 0) return new Set();
  const names = packages.map(
    ({ directory }) => `${commit}:${posix.join(repository.prefix, directory).replace(/^\.$|\/$/, '')}\n`,
  );
  const types = (
    await repository.git.output(['cat-file', '--batch-check=%(objecttype)'], { input: names.join('') })
  ).split('\n');
  return new Set(packages.filter((_one, index) => types[index] === 'tree').map(({ directory }) => directory));
}
