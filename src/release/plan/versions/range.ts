import { readPackageCommits } from '../../../git/package-commits.ts';
import type { Repository } from '../../../git/repository.ts';
import { missingHistory, shallowEdge } from '../../../git/shallow.ts';
import type { NotesTarget } from '../../../notes/notes.ts';
import { Problem } from '../../../system/problem.ts';
import { releaseBefore, type VersionTag } from '../../../versioning/version-tags.ts';

/** The project, or one of its independent packages. */
export interface Owner extends Pick<NotesTarget, 'name' | 'directory' | 'nested'> {
  releases: readonly VersionTag[];
}

export interface Selection {
  head: string;
  targets: (NotesTarget & { version?: string })[];
}

/** Reads `from..to`, a release's tag or version (that release), or any other revision (all since it). */
export async function resolveRange(
  repository: Repository,
  range: string,
  readOwners: () => Promise<Owner[]>,
  isWorkspace: boolean,
): Promise<Selection> {
  const [, from = range, to] = /^(.*?)\.{2,3}(.*)$/.exec(range) ?? [];
  const owners = to === undefined || isWorkspace ? await readOwners() : [];
  const release = to === undefined ? findRelease(owners, range) : undefined;
  if (release) return release;

  const [since, head] = await Promise.all([
    from ? resolve(repository, from) : undefined,
    resolve(repository, to || 'HEAD'),
  ]);
  // A link needs a name that the forge knows, which `HEAD~3` is not.
  const nameOf = (typed: string | undefined, commit: string | undefined) =>
    typed && /\d\.\d/.test(typed) && !/[~^{:]/.test(typed) ? typed : commit?.slice(0, 12);
  const ends = { previousTag: nameOf(from, since), tag: nameOf(to, head) };
  if (!isWorkspace) return { head, targets: [{ directory: '.', ...ends }] };
  const commits = await readPackageCommits(
    repository,
    head,
    owners.map((owner) => ({ ...owner, since })),
  );
  const changed = owners.filter((_owner, index) => commits[index]?.length);
  return { head, targets: changed.map(({ name, directory, nested }) => ({ name, directory, nested, ...ends })) };
}

function findRelease(owners: readonly Owner[], typed: string): Selection | undefined {
  for (const { name, directory, nested, releases } of owners) {
    const tag = releases.find((one) => one.name === typed || (name === undefined && one.version.text === typed));
    if (!tag) continue;
    const version = tag.version.text;
    const previousTag = releaseBefore(releases, version)?.name;
    return { head: tag.commit, targets: [{ name, directory, nested, version, tag: tag.name, previousTag }] };
  }
  return undefined;
}

async function resolve(repository: Repository, revision: string): Promise<string> {
  const commit = await repository.git.commitOf(revision);
  if (commit !== undefined) return commit;
  throw new Problem(`"${revision}" is no tag, branch or commit of this clone.`, {
    advice:
      shallowEdge(repository).size > 0
        ? missingHistory().advice
        : 'Give a range such as v1.0.0..v1.1.0, or the tag of a release.',
  });
}
