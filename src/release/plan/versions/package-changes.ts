import { posix } from 'node:path';
import type { Commit } from '../../../git/log.ts';
import { folderFromRoot, readPackageCommits, type Span } from '../../../git/package-commits.ts';
import type { Repository } from '../../../git/repository.ts';
import { changesOf } from '../../../notes/changes.ts';
import { globMatcher } from '../../../versioning/globs.ts';
import type { Activity, Baseline } from '../../../versioning/plan/input.ts';
import { isStable } from '../../../versioning/version-tags.ts';
import type { VersionInput } from './input.ts';
import { readSharedFileCommits } from './shared-files.ts';
import type { SourcePackage } from './sources.ts';

type Standing = SourcePackage & Pick<Baseline, 'releases'>;

export const NO_ACTIVITY: Activity = { changes: [], changesSinceStable: [] };

/** The commits of the last release, and of the last stable one. Where tags are missing, nothing earlier is known. */
export function startsOf({ releases }: Pick<Baseline, 'releases'>): [last?: string, stable?: string] {
  const [last] = releases;
  return [last?.commit, (releases.find(isStable) ?? (last?.tagIs === 'missing' ? last : undefined))?.commit];
}

/** What has happened to each package since its own last release, from one read of history. */
export async function readActivities(
  { sources, bumps }: VersionInput,
  repository: Repository,
  head: string,
  packages: readonly Standing[],
): Promise<Activity[]> {
  const spans = packages.flatMap(({ directory, nested, releases }) =>
    startsOf({ releases }).map((since): Span => ({ directory, nested, since })),
  );
  const sharing = packages.flatMap((one) =>
    (one.releases.length > 0 ? (one.set.sharedFiles ?? []) : []).map((shared) => ({ one, shared })),
  );
  const fileSpans = sharing.map(({ one, shared }) => ({
    directory: shared.file,
    isFile: true,
    since: one.releases[0]?.commit,
  }));
  const found = await readPackageCommits(repository, head, [...spans, ...fileSpans]);
  const releaseCommits = new Set(packages.flatMap(({ releases }) => releases.map(({ commit }) => commit)));
  const outside = await readSharedFileCommits(
    repository,
    sharing.map((use, index) => ({
      ...use,
      commits: found[spans.length + index]?.filter(({ hash }) => !releaseCommits.has(hash)) ?? [],
    })),
  );
  const filters = { types: Object.keys(bumps ?? {}) };
  const ignoring = new Map(
    [...new Set(packages.map(({ set }) => set))].map((set) => [
      set,
      globMatcher(set.ignoreChanges ?? [], { byName: true }),
    ]),
  );
  return Promise.all(
    packages.map(async (one, index) => {
      const folder = folderFromRoot(repository, one.directory);
      const manifest = posix.basename(one.versionFile);
      const ownFiles = ({ files }: Commit): string[] => files.filter((file) => file.startsWith(`${folder}/`));
      // A sibling's release may have moved a range in this manifest. Counting that would never let the workspace rest.
      const onlyMovedRanges = (commit: Commit): boolean =>
        one.releases.length > 0 &&
        releaseCommits.has(commit.hash) &&
        ownFiles(commit).every((file) => posix.basename(file) === manifest);
      const isIgnored = (commit: Commit): boolean =>
        one.set.ignoreChanges !== undefined &&
        folder !== '.' &&
        ownFiles(commit).every((file) => ignoring.get(one.set)?.(file));
      const [sinceLast = [], sinceStable = []] = found.slice(index * 2, index * 2 + 2);
      const extra = (outside.get(one) ?? []).filter((commit) => !sinceLast.includes(commit));
      const counted = (commits: Commit[]) =>
        changesOf([...extra, ...commits.filter((commit) => !onlyMovedRanges(commit) && !isIgnored(commit))], filters);
      const changes = counted(sinceLast);
      return {
        changes,
        changesSinceStable: sinceStable === sinceLast ? changes : counted(sinceStable),
        hasUnreleasedNotes: changes.length === 0 && (await sources.hasUnreleasedNotes(one.directory)),
        outsideCommits: extra.length > 0 ? extra.map(({ hash }) => hash) : undefined,
      };
    }),
  );
}
