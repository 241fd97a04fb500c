import { resolve } from 'node:path';
import satisfies from 'semver/functions/satisfies.js';
import type { FileEdit } from '../../../edits/file-edit.ts';
import { pathFrom } from '../../../system/paths.ts';
import { Problem } from '../../../system/problem.ts';
import { toSemver } from '../../../versioning/version.ts';
import type { EditStep, VersionScheme, VersionSource } from '../../kit/plugin.ts';
import { catalogFiles } from './catalogs.ts';
import { describePackages } from './describe.ts';
import { readLerna } from './lerna.ts';
import type { WorkspaceOptions } from './options.ts';
import { publishedVersions } from './published.ts';
import { openWorkspace, type ReleasedPackages } from './released.ts';
import { versionEdits } from './version-edits.ts';
import type { Workspace } from './workspace.ts';

const scheme: VersionScheme = {
  spell(version) {
    const semver = toSemver(version);
    if (semver !== undefined) return semver;
    throw new Problem(`${version} cannot be an npm package's version, as it is not SemVer.`, {
      advice: 'Give a version such as 1.2.0 or 1.2.0-rc.1.',
    });
  },
  satisfies: (version, range) => satisfies(version, range),
};

// Many packages may be asked about, and each question needs the workspace.
const described = new WeakMap<WorkspaceOptions, Workspace>();

export const npmVersions: VersionSource<WorkspaceOptions> = {
  scheme,
  async currentVersions(options, project) {
    if (options.workspaces) return [];
    return (await openWorkspace(options, project)).members.flatMap(({ file, version }) =>
      version === undefined ? [] : { file: pathFrom(project.directory, file), version },
    );
  },
  async packages(options, project) {
    const { workspaces: mode, ignore } = options;
    if (!mode) return undefined;
    const workspace = await openWorkspace(options, project);
    described.set(options, workspace);
    return {
      mode,
      ignore,
      packages: describePackages(workspace, project.directory, mode),
      sharedFiles: mode === 'fixed' ? [] : await catalogFiles(workspace, project),
      ignoreChanges: readLerna(workspace.root)?.ignoreChanges,
    };
  },
  async publishedVersions(options, project, folder) {
    if (!options.publish) return undefined;
    const workspace = described.get(options) ?? (await openWorkspace(options, project));
    return publishedVersions(workspace, resolve(project.directory, folder ?? options.directory));
  },
};

export function versionStep(released: ReleasedPackages): EditStep {
  const { options, plan, bumpOf } = released;
  return {
    phase: 'update-files',
    title: `set the version in ${options.workspaces ? 'the workspace' : 'package.json'}`,
    edits: async () => [
      ...(await versionEdits(await openWorkspace(options, plan.project), bumpOf)),
      ...lernaEdit(released),
    ],
  };
}

/** Lerna keeps the workspace's version in its own file. */
function lernaEdit({ options, plan, workspace }: ReleasedPackages): FileEdit[] {
  const line = plan.release.targets.find(({ name }) => name === undefined);
  const lerna = options.workspaces && line ? readLerna(workspace.root) : undefined;
  const isInUse = lerna?.version !== undefined && [line?.previousVersion, line?.version].includes(lerna.version);
  return lerna && line && isInUse ? [lerna.withVersion(line.version)] : [];
}
