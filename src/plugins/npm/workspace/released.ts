import { resolve } from 'node:path';
import { pathFrom } from '../../../system/paths.ts';
import { dependencyLevels } from '../../../versioning/dependency-levels.ts';
import { packageMatcher } from '../../../versioning/package-kinds.ts';
import { packageReleases, targetAt } from '../../kit/package-place.ts';
import type { PlanContext, Project } from '../../kit/plugin.ts';
import { linksOf } from './links.ts';
import type { WorkspaceOptions } from './options.ts';
import type { Package } from './package.ts';
import type { BumpOf } from './range-changes.ts';
import { allPackages, isPublicRoot, readLonePackage, readWorkspace, type Workspace } from './workspace.ts';

export type PublishedPackage = { name: string; version: string; member: Package };

/** What a release means for the packages of one entry. */
export interface ReleasedPackages {
  options: WorkspaceOptions;
  plan: PlanContext;
  workspace: Workspace;
  bumpOf: BumpOf;
  /** Those that go to a registry, each after all of lower levels. */
  levels: PublishedPackage[][];
  cycles: string[][];
}

export function openWorkspace(options: WorkspaceOptions, { directory, repository }: Project): Promise<Workspace> {
  const folder = resolve(directory, options.directory);
  if (!options.workspaces) return readLonePackage(folder, repository?.root ?? directory);
  const matches = packageMatcher(options.ignore);
  return readWorkspace(folder, (place) => matches({ ...place, directory: pathFrom(directory, place.directory) }));
}

export async function findReleasedPackages(options: WorkspaceOptions, plan: PlanContext): Promise<ReleasedPackages> {
  const workspace = await openWorkspace(options, plan.project);
  const releaseAt = packageReleases(plan);
  const bumpOf: BumpOf = ({ directory }) => (options.workspaces ? releaseAt(directory) : targetAt(plan, directory));
  // A release that does not list its packages was begun when no root was published.
  const listsPackages = plan.release.targets.every(({ name, packages }) => name !== undefined || packages);
  const candidates =
    listsPackages && isPublicRoot(workspace, options.workspaces) ? allPackages(workspace) : workspace.members;
  const published = new Map<string, PublishedPackage>();
  for (const member of options.publish ? candidates : []) {
    const { name } = member;
    const version = bumpOf(member)?.version;
    if (!member.isPrivate && name !== undefined && version !== undefined)
      published.set(name, { name, version, member });
  }
  const needsOf = (member: Package): string[] =>
    linksOf(member, workspace).flatMap(({ isRuntime, name }) => (isRuntime ? name : []));
  const order = dependencyLevels(new Map([...published].map(([name, { member }]) => [name, needsOf(member)])));
  const levels = order.levels.map((names) => names.flatMap((name) => published.get(name) ?? []));
  return { options, plan, workspace, bumpOf, levels, cycles: order.cycles };
}
