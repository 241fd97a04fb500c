import { pathFrom } from '../../../system/paths.ts';
import type { Need, Package as PlannerPackage } from '../../kit/plugin.ts';
import { linksOf, reaches } from './links.ts';
import type { Package } from './package.ts';
import { publishedRange } from './ranges.ts';
import { allPackages, isPublicRoot, type Workspace } from './workspace.ts';

/** The workspace's packages, the root among them, as the planner takes them. */
export function describePackages(workspace: Workspace, projectDirectory: string, mode?: string): PlannerPackage[] {
  return allPackages(workspace).map((member) => {
    const directory = pathFrom(projectDirectory, member.directory);
    const isKeptBack = member === workspace.rootPackage && !isPublicRoot(workspace, mode);
    return {
      name: member.name ?? directory,
      directory,
      version: member.version,
      versionFile: pathFrom(projectDirectory, member.file),
      isPrivate: member.isPrivate || member.name === undefined || isKeptBack,
      needs: needsOf(member, workspace),
    };
  });
}

export function kindOf(field: string): Need['kind'] {
  if (field === 'devDependencies') return 'development';
  return field === 'peerDependencies' ? 'peer' : 'runtime';
}

function needsOf(member: Package, workspace: Workspace): Need[] {
  return linksOf(member, workspace).flatMap((link) => {
    const { version } = link.sibling;
    if (version === undefined || !reaches(link, version)) return [];
    const range = publishedRange(link, version);
    const takesAny = range === '*' || range === '';
    return {
      name: link.name,
      kind: kindOf(link.field),
      range: takesAny ? undefined : range,
      widens: range.includes('||'),
    };
  });
}
