import { posix } from 'node:path';
import type { Repository } from '../../../git/repository.ts';
import { shallowEdge } from '../../../git/shallow.ts';
import { Problem, toProblem } from '../../../system/problem.ts';
import { isProduct } from '../../../versioning/package-kinds.ts';
import type { Baseline, IndependentPackage } from '../../../versioning/plan/input.ts';
import { isSameVersion, parseVersion } from '../../../versioning/version.ts';
import { listTags, type Tag } from '../../../versioning/version-tags.ts';
import { findBaseline } from './baseline.ts';
import { gatherEvidence } from './evidence.ts';
import { completeHistory } from './fetch.ts';
import type { Needs, VersionInput } from './input.ts';
import { NO_ACTIVITY, readActivities } from './package-changes.ts';
import { keyOf, refuseSharedStyles, sortTags, type Tagging } from './package-tags.ts';
import { type SourcePackage, withoutNamesakes } from './sources.ts';

/** Where each package with a version of its own stands. With `only`, the others are left out. */
export async function readIndependentPackages(
  input: VersionInput,
  needs: Needs,
  named: readonly string[] = [],
  only?: readonly string[],
): Promise<IndependentPackage[]> {
  const { project, sources, git } = input;
  const { repository } = project;
  if (!repository?.head) {
    throw new Problem('Independent packages are released by their commits, and there are none here.', {
      advice: 'Commit the workspace to a git repository first.',
    });
  }
  const all = withoutNamesakes(sources.packages.filter(({ version }) => parseVersion(version)));
  const tags = await readTags(input, repository, (listed) =>
    [...sortTags(input, all, listed).values()].flatMap(({ releases }) => releases),
  );
  const tagging = sortTags(input, all, tags);
  const packages = all.filter(({ isIgnored, name }) => !isIgnored && (only?.includes(name) ?? true));
  refuseSharedStyles(packages, tagging);

  const evidence = gatherEvidence(repository, tags);
  const elsewhere = new WeakMap<readonly Tag[], Tagging>();
  const baselineOf = async (one: SourcePackage): Promise<Baseline> => {
    const { name, directory, version = '', versionFile: file } = one;
    const releases = tagging.get(one)?.releases ?? [];
    const isAsked = named.includes(name) || sources.declared?.changes.some(({ bumps }) => name in bumps);
    // Nothing more is asked about what was never meant to go out: a registry may have a stranger's package of its name.
    if (releases.length === 0 && !isProduct(one) && !isAsked) return { current: version, releases, isNew: true };
    // A package that has become private is no longer released, and its version may have gone on without tags.
    const isTagged = releases.some((tag) => isSameVersion(tag.version.text, version));
    if (one.isPrivate && !isTagged && !isAsked && sources.declared) return { current: version, releases, isNew: true };
    const labels = [posix.basename(name), posix.basename(directory)];
    const subject = {
      label: name,
      found: { file, version },
      releases,
      isTagged: git !== undefined && git.tag !== false,
      ownAmong(others: readonly Tag[]) {
        if (!elsewhere.has(others)) elsewhere.set(others, sortTags(input, all, others, tagging));
        return elsewhere.get(others)?.get(one)?.releases ?? [];
      },
      mayOwn: (tag: Tag) =>
        /^v?\d/.test(tag.name)
          ? !one.isPrivate
          : labels.some((label) => tag.name.split(/[@/]|[-_]v?\d/).includes(label)),
      published: async () => (one.isPrivate ? undefined : one.published()),
    };
    // What goes wrong here stops only a release that must bump this package.
    return findBaseline(subject, evidence, needs).catch((error) => ({
      current: version,
      releases,
      conflict: toProblem(error),
    }));
  };
  const standing = await Promise.all(packages.map(async (one) => ({ ...one, ...(await baselineOf(one)) })));
  for (const warning of evidence.warnings()) input.warn(warning);
  // All of history would be read for a package with no release, and would decide nothing.
  const active = needs.commits
    ? standing.filter((one) => !one.isNew || named.includes(one.name) || (isProduct(one) && !one.pending))
    : [];
  const activities = await readActivities(input, repository, repository.head, active);
  const activityOf = new Map(active.map((one, index) => [one, activities[index]]));
  return standing.map((one, index) => ({
    ...one,
    ...(activityOf.get(one) ?? NO_ACTIVITY),
    style: git?.tag === false ? undefined : tagging.get(packages[index] as SourcePackage)?.style,
    schemes: one.scheme ? [one.scheme] : [],
    versionKey: keyOf(one),
  }));
}

async function readTags(
  input: VersionInput,
  repository: Repository,
  releasesAmong: (tags: readonly Tag[]) => Tag[],
): Promise<readonly Tag[]> {
  const { tags } = input;
  const isInDoubt = shallowEdge(repository).size > 0 || !tags.some(({ name }) => /\d\.\d/.test(name));
  const fetched = isInDoubt && (await completeHistory(input, repository, releasesAmong));
  return fetched ? listTags(repository, repository.head) : tags;
}
