import { resolve } from 'node:path';
import { dependencyLevels } from '../../../versioning/dependency-levels.ts';
import type { PlanContext, Project } from '../../kit/plugin.ts';
import { linksOf } from './links.ts';
import type { WorkspaceOptions } from './options.ts';
import type { Package } from './package.ts';
import type { BumpOf } from './version-edits.ts';
import { readLonePackage, readWorkspace, type Workspace } from './workspace.ts';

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
  return options.workspaces ? readWorkspace(folder) : readLonePackage(folder, repository?.root ?? directory);
}

export async function findReleasedPackages(options: WorkspaceOptions, plan: PlanContext): Promise<ReleasedPackages> {
  const workspace = await openWorkspace(options, plan.project);
  const targets = new Map(plan.release.targets.map((target) => [target.name, target]));
  const bumpOf: BumpOf = (member) =>
    targets.get(undefined) ?? (member === workspace.rootPackage ? undefined : targets.get(member.name));
  const published = new Map<string, PublishedPackage>();
  for (const member of options.publish ? workspace.members : []) {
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
