import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathFrom } from '../../system/paths.ts';
import { linksOf, reaches } from '../../workspace/links.ts';
import { findMembers } from '../../workspace/members.ts';
import { publishedRange } from '../../workspace/ranges.ts';
import { versionEdits } from '../../workspace/version-edits.ts';
import { leadingPackages, readWorkspace, type Workspace } from '../../workspace/workspace.ts';
import type { IndependentPackage, Plugin, Project } from '../plugin.ts';
import { npmChecks } from './checks.ts';
import { type NpmOptions, npmOptions } from './options.ts';
import { publishSteps } from './publish-steps.ts';
import { openWorkspace, setScene } from './scene.ts';

export const plugin: Plugin<NpmOptions> = {
  options: npmOptions,
  warmUp: async ({ publish }) =>
    publish && Promise.all([import('../../system/npm/config.ts'), import('../../system/npm/registry.ts')]),
  async detect({ directory }) {
    const members = await findMembers(directory);
    if (!members?.some((member) => member !== directory)) {
      return existsSync(join(directory, 'package.json')) ? {} : undefined;
    }
    const published = (await readWorkspace(directory)).members.filter(({ isPrivate }) => !isPrivate);
    // A library whose only workspaces are its examples and its site.
    if (published.length === 0 && existsSync(join(directory, 'package.json'))) return {};
    return { workspaces: new Set(published.map(({ version }) => version)).size > 1 ? 'independent' : 'fixed' };
  },
  async currentVersions(options, project) {
    if (options.workspaces === 'independent') return [];
    return leadingPackages(await openWorkspace(options, project)).flatMap(({ file, version }) =>
      version === undefined ? [] : { file: pathFrom(project.directory, file), version },
    );
  },
  async independentPackages(options, project) {
    return options.workspaces === 'independent' ? describe(await openWorkspace(options, project), project) : undefined;
  },
  async plan(options, context) {
    const scene = await setScene(options, context);
    return {
      checks: npmChecks(scene),
      steps: [
        {
          phase: 'update-files',
          title: `set the version in ${options.workspaces ? 'the workspace' : 'package.json'}`,
          edits: async () => versionEdits(await openWorkspace(options, context.project), scene.bumpOf),
        },
        ...publishSteps(scene),
      ],
    };
  },
};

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
