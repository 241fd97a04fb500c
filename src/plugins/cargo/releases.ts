import { dependencyLevels } from '../../versioning/dependency-levels.ts';
import type { PackageRelease } from '../kit/package-place.ts';
import type { Dependency } from './manifest.ts';
import { meetsRequirement, toCrateVersion } from './scheme.ts';
import { type Crate, isPublishable, siblingOf, type Workspace } from './workspace.ts';

export interface CrateRelease extends PackageRelease {
  crate: Crate;
}

/** A crate's dependency on another that is uploaded in the same release. */
export interface SiblingNeed {
  dependant: CrateRelease;
  dependency: Dependency;
  sibling: CrateRelease;
}

/** What a release does with the crates of a workspace. */
export interface CrateReleases {
  workspace: Workspace;
  /** All that get a version, by folder. */
  byFolder: ReadonlyMap<string, CrateRelease>;
  /** Those to publish, each after those that it needs. */
  uploads: CrateRelease[];
  /** The needs that decide that order. */
  needs: SiblingNeed[];
  /** Development dependencies that would make a cycle, and that the sibling's earlier release meets. They stay as they are. */
  metEarlier: SiblingNeed[];
  cycles: string[][];
}

export function planCrates(
  workspace: Workspace,
  releaseAt: (folder: string) => PackageRelease | undefined,
): CrateReleases {
  const chosen = workspace.chosen.flatMap((crate): CrateRelease | [] => {
    const release = releaseAt(crate.directory);
    return release ? { ...release, crate, version: toCrateVersion(release.version) } : [];
  });
  // An inherited version changes for all who inherit it.
  const inheriting = workspace.members.flatMap((crate): CrateRelease | [] => {
    const release = chosen.find(
      (one) => one.crate.version?.manifest === crate.version?.manifest && isInherited(one.crate) && isInherited(crate),
    );
    return release ? { ...release, crate } : [];
  });
  const publishable = chosen.filter(({ crate }) => isPublishable(crate));
  const allNeeds = publishable.flatMap((dependant) => needsOf(workspace, dependant, publishable));
  const tangled = order(publishable, allNeeds).cycles;
  const metEarlier = allNeeds.filter((need) => isMetEarlier(need) && tangled.some((cycle) => isInside(cycle, need)));
  const needs = allNeeds.filter((need) => !metEarlier.includes(need));
  const { levels, cycles } = order(publishable, needs);
  return {
    workspace,
    byFolder: new Map([...inheriting, ...chosen].map((release) => [release.crate.directory, release])),
    uploads: levels.flat().flatMap((name) => publishable.filter(({ crate }) => crate.name === name)),
    needs,
    metEarlier,
    cycles,
  };
}

export function labelOf({ crate, version }: CrateRelease): string {
  return `${crate.name} ${version}`;
}

function isInherited({ version }: Crate): boolean {
  return version?.found.path[0] === 'workspace';
}

function needsOf(workspace: Workspace, dependant: CrateRelease, uploads: readonly CrateRelease[]): SiblingNeed[] {
  return dependant.crate.dependencies.flatMap((dependency) => {
    const sibling = uploads.find(({ crate }) => crate.directory === dependency.directory);
    // Cargo drops a development dependency without a version from what it publishes.
    const isDropped = dependency.isDevelopment && !dependency.requirement;
    return sibling && sibling !== dependant && !isDropped && siblingOf(workspace, dependency, sibling.previousVersion)
      ? { dependant, dependency, sibling }
      : [];
  });
}

function order(uploads: readonly CrateRelease[], needs: readonly SiblingNeed[]): ReturnType<typeof dependencyLevels> {
  const needed = new Map(uploads.map(({ crate }): [string, string[]] => [crate.name, []]));
  for (const { dependant, sibling } of needs) needed.get(dependant.crate.name)?.push(sibling.crate.name);
  return dependencyLevels(needed);
}

/** The same before and after the edits, because such a requirement is not raised. */
function isMetEarlier({ dependency: { isDevelopment, requirement }, sibling }: SiblingNeed): boolean {
  if (!isDevelopment || !requirement || sibling.isFirstRelease) return false;
  return [sibling.previousVersion, sibling.version].every((one) => one && meetsRequirement(one, requirement.value));
}

function isInside(cycle: readonly string[], { dependant, sibling }: SiblingNeed): boolean {
  return cycle.includes(dependant.crate.name) && cycle.includes(sibling.crate.name);
}
