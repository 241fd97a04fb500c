import { resolve } from 'node:path';
import { isWithin, pathFrom } from '../../system/paths.ts';
import { foundVersion, insideProject } from '../kit/package-place.ts';
import type { FoundVersion, Need, Package, PackageSet, Project } from '../kit/plugin.ts';
import { inheritedEntries } from './inherited.ts';
import type { CargoOptions } from './options.ts';
import { readSettings, registryOf } from './registry.ts';
import { publishedEntries } from './registry-index.ts';
import { type Crate, isPublishable, readWorkspace, siblingOf, type Workspace } from './workspace.ts';

export function workspaceOf({ directory, crates, publish }: CargoOptions, project: Project): Workspace {
  return readWorkspace(insideProject(project, directory), crates, Array.isArray(publish) ? publish : undefined);
}

/** One crate goes by the project's version, as any lone package does. */
export function isLoneCrate({ workspaces, ignore }: CargoOptions, { chosen }: Workspace): boolean {
  return workspaces === undefined && ignore === undefined && chosen.length <= 1;
}

export async function currentVersions(options: CargoOptions, project: Project): Promise<FoundVersion[]> {
  const workspace = workspaceOf(options, project);
  const version = isLoneCrate(options, workspace) ? workspace.chosen[0]?.version : undefined;
  return version ? foundVersion(project, version.manifest.file.path, version.found.value) : [];
}

export async function packages(options: CargoOptions, project: Project): Promise<PackageSet | undefined> {
  const workspace = workspaceOf(options, project);
  if (isLoneCrate(options, workspace)) return undefined;
  const members = workspace.members.filter(({ directory }) => isWithin(project.directory, directory));
  const others = members.filter((crate) => !workspace.chosen.includes(crate)).map(({ name }) => name);
  return {
    mode: options.workspaces ?? 'fixed',
    packages: members.map((crate) => toPackage(project, workspace, crate)),
    ignore: [...(options.ignore ?? []), ...others],
    sharedFiles: [inheritedEntries(project, workspace)],
  };
}

export async function publishedVersions(
  options: CargoOptions,
  project: Project,
  directory?: string,
): Promise<string[] | undefined> {
  const { chosen } = workspaceOf(options, project);
  const crate = chosen.find(
    (one) => directory === undefined || one.directory === resolve(project.directory, directory),
  );
  if (!options.publish || !crate || !isPublishable(crate)) return undefined;
  const registry = registryOf(crate, options.registry, readSettings(insideProject(project, options.directory)));
  return (await publishedEntries(registry, crate.name)).map(({ version }) => version);
}

function toPackage(project: Project, workspace: Workspace, crate: Crate): Package {
  const needs = crate.dependencies.flatMap((dependency): Need | [] => {
    const name = siblingOf(workspace, dependency)?.name;
    const kind = dependency.isDevelopment ? 'development' : 'runtime';
    return name === undefined ? [] : { name, kind, range: dependency.requirement?.value };
  });
  return {
    name: crate.name,
    directory: pathFrom(project.directory, crate.directory),
    version: crate.version?.found.value,
    versionFile: pathFrom(project.directory, (crate.version ?? crate).manifest.file.path),
    isPrivate: !isPublishable(crate),
    needs,
  };
}
