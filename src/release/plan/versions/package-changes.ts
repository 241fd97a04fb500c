import { posix } from 'node:path';
import type { Commit } from '../../../git/log.ts';
import { folderFromRoot, readPackageCommits } from '../../../git/package-commits.ts';
import { changesOf } from '../../../notes/changes.ts';
import { type Suggestion, suggestBump } from '../../../versioning/bump.ts';
import { isStable } from '../../../versioning/version-tags.ts';
import type { PackagePast, WorkspacePast } from './package-past.ts';

export interface PackageState extends PackagePast {
  /** How many commits have changed it since its last release. */
  commits: number;
  suggestion: Suggestion | undefined;
}

/** What has happened to each package since its own last tag, from one read of history. */
export async function readPackageStates({ repository, head, packages }: WorkspacePast): Promise<PackageState[]> {
  const spans = packages.flatMap(({ directory, nested, releases }) =>
    [releases[0], releases.find(isStable)].map((tag) => ({ directory, nested, since: tag?.commit })),
  );
  const found = await readPackageCommits(repository, head, spans);
  const releaseCommits = new Set(packages.flatMap(({ releases }) => releases.map(({ commit }) => commit)));
  return packages.map((one, index) => {
    const folder = folderFromRoot(repository, one.directory);
    // A sibling's release may have moved a range in this manifest. Counting that would never let the workspace rest.
    const onlyMovedRanges = ({ hash, files }: Commit): boolean =>
      one.releases.length > 0 &&
      releaseCommits.has(hash) &&
      files.every((file) => posix.basename(file) === 'package.json' || !file.startsWith(`${folder}/`));
    const [sinceLast = [], sinceStable = []] = found.slice(index * 2, index * 2 + 2);
    return {
      ...one,
      commits: changesOf(sinceLast.filter((commit) => !onlyMovedRanges(commit))).length,
      suggestion: suggestBump(one.version, changesOf(sinceStable)),
    };
  });
}
