import { pathFrom } from '../../../system/paths.ts';
import type { EditStep, IndependentPackage, Project, VersionSource } from '../../kit/plugin.ts';
import { linksOf, reaches } from './links.ts';
import type { WorkspaceOptions } from './options.ts';
import { publishedRange } from './ranges.ts';
import { openWorkspace, type ReleasedPackages } from './released.ts';
import { versionEdits } from './version-edits.ts';
import { leadingPackages, type Workspace } from './workspace.ts';

export const npmVersions: VersionSource<WorkspaceOptions> = {
  async currentVersions(options, project) {
    if (options.workspaces === 'independent') return [];
    return leadingPackages(await openWorkspace(options, project)).flatMap(({ file, version }) =>
      version === undefined ? [] : { file: pathFrom(project.directory, file), version },
    );
  },
  async independentPackages(options, project) {
    return options.workspaces === 'independent' ? describe(await openWorkspace(options, project), project) : undefined;
  },
};

export function versionStep({ options, plan, bumpOf }: ReleasedPackages): EditStep {
  return {
    phase: 'update-files',
    title: `set the version in ${options.workspaces ? 'the workspace' : 'package.json'}`,
    edits: async () => versionEdits(await openWorkspace(options, plan.project), bumpOf),
  };
}

function describe(workspace: Workspace, project: Project): IndependentPackage[] {
  return workspace.members.flatMap((member) => {
    const { name, version } = member;
    if (name === undefined || version === undefined) return [];
    const needs = linksOf(member, workspace).flatMap((link) =>
      link.isRuntime && link.sibling.version !== undefined && reaches(link, link.sibling.version)
        ? [[link.name, publishedRange(link, link.sibling.version)]]
        : [],
    );
    return {
      name,
      version,
      directory: pathFrom(project.directory, member.directory),
      needs: Object.fromEntries(needs),
    };
  });
}
