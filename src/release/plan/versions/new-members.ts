import { posix } from 'node:path';
import type { Repository } from '../../../git/repository.ts';
import { listSome } from '../../../system/words.ts';
import { isExample, isProduct } from '../../../versioning/package-kinds.ts';
import type { Member, VersionLine } from '../../../versioning/plan/input.ts';
import type { Evidence, RegistryAnswer } from './evidence.ts';
import type { VersionInput } from './input.ts';
import { NO_ACTIVITY } from './package-changes.ts';
import type { SourcePackage } from './sources.ts';

interface Confirming {
  line: VersionLine;
  named: readonly string[];
  /** The user has named neither a version nor a bump. */
  isAuto: boolean;
}

/**
 * Marks the packages that are new, and drops those that are not meant to go out. The registry is asked only about the
 * root, examples, and packages that the line's releases cannot have had.
 */
export async function confirmMembers(
  { project, sources, warn }: VersionInput,
  packages: readonly SourcePackage[],
  { line: { releases, current }, named, isAuto }: Confirming,
  evidence: Evidence,
): Promise<(Member & SourcePackage)[]> {
  const uploaded = packages.filter(({ isPrivate }) => !isPrivate);
  const known = await foldersAt(project.repository, releases[0]?.commit, uploaded);
  const versions = new Set([current, ...releases.map(({ version }) => version.text)]);
  const isInDoubt = (one: SourcePackage): boolean =>
    isExample(one) || one.directory === '.' || !known.has(one.directory) || !versions.has(one.version);
  const answers = await Promise.all(
    packages.map((one) =>
      !one.isPrivate && isInDoubt(one) ? evidence.askRegistry(one.name, one.published) : undefined,
    ),
  );
  const members = packages.map((one, index) => ({ ...one, ...NO_ACTIVITY, isNew: answers[index]?.length === 0 }));
  const released = members.filter((one) => isProduct(one) && !one.isNew);
  const folders = new Set(released.map(({ directory }) => posix.dirname(directory)));
  const hasProducts = members.some(isProduct);
  const isMeant = (one: Member, answer: RegistryAnswer | undefined): boolean => {
    if (answer === undefined || answer === 'no registry' || !hasProducts || named.includes(one.name)) return true;
    if (sources.declared?.changes.some(({ bumps }) => one.name in bumps)) return true;
    if (isExample(one)) return answer !== 'unreachable' && answer.includes(one.version ?? '');
    const isBeside = one.directory === '.' || released.length === 0 || folders.has(posix.dirname(one.directory));
    return !one.isNew || !isAuto || isBeside;
  };
  const meant = members.filter((one, index) => isMeant(one, answers[index]));
  const left = members.filter((one) => isProduct(one) && !meant.includes(one)).map(({ name }) => name);
  if (left.length > 0)
    warn(`Never released, and left alone by \`auto\`: ${listSome(left)}. A named bump takes them along.`);
  return meant;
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
