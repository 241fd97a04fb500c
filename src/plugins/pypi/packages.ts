import { resolve } from 'node:path';
import { pathFrom } from '../../system/paths.ts';
import { Problem } from '../../system/problem.ts';
import { isExample } from '../../versioning/package-kinds.ts';
import { foundVersion, insideProject } from '../kit/package-place.ts';
import type { FoundVersion, Need, Package, PackageSet, Project } from '../kit/plugin.ts';
import type { PypiOptions } from './options.ts';
import { type PythonProject, readPythonProject } from './python-project.ts';
import { findRepository } from './repository.ts';
import { requirementsIn } from './requirements.ts';
import { listVersions } from './simple-index.ts';
import { chooseTools } from './tools.ts';
import { findVersionSource, type VersionSource } from './version-source.ts';
import { type Member, memberNamed, requireUvWorkspace, type UvWorkspace } from './workspace.ts';

export async function currentVersions(options: PypiOptions, project: Project): Promise<FoundVersion[]> {
  const python = options.workspaces ? undefined : readPythonProject(insideProject(project, options.directory));
  const source = python && findVersionSource(python, options.versionFile);
  if (source?.kind !== 'files') return [];
  return source.spots.flatMap(({ file, found }) => foundVersion(project, file.path, found.value));
}

export async function packages(options: PypiOptions, project: Project): Promise<PackageSet | undefined> {
  if (!options.workspaces) return undefined;
  const workspace = requireUvWorkspace(insideProject(project, options.directory));
  if (isVersionedElsewhere(options, project, workspace)) return undefined;
  const members = workspace.members.map((member) => toPackage(options, project, workspace, member));
  return { mode: options.workspaces, packages: members, ignore: options.ignore };
}

export async function publishedVersions(
  options: PypiOptions,
  project: Project,
  directory = options.directory,
): Promise<string[] | undefined> {
  const python = readPythonProject(resolve(project.directory, directory));
  if (!options.publish || python?.name === undefined || python.whyPrivate) return undefined;
  return listVersions(findRepository(options, project, chooseTools(options, project).name), python.name);
}

/** `versionFile` is the root's. */
export function versionFileOf(
  options: PypiOptions,
  project: Project,
  { directory }: PythonProject,
): string | undefined {
  return directory === resolve(project.directory, options.directory) ? options.versionFile : undefined;
}

/** A member whose version cannot be found is not released, and is in nobody's way. */
export function memberSource(options: PypiOptions, project: Project, member: Member): VersionSource | undefined {
  try {
    return findVersionSource(member, versionFileOf(options, project, member));
  } catch (error) {
    if (error instanceof Problem) return undefined;
    throw error;
  }
}

/** All that is meant to go out takes its version from the tag, or from Cargo.toml, so the workspace has one version. */
export function isVersionedElsewhere(options: PypiOptions, project: Project, { members }: UvWorkspace): boolean {
  const kinds = members
    .filter(
      ({ whyPrivate, directory }) => !whyPrivate && !isExample({ directory: pathFrom(project.directory, directory) }),
    )
    .flatMap((member) => memberSource(options, project, member)?.kind ?? []);
  return kinds.length > 0 && !kinds.includes('files');
}

function toPackage(options: PypiOptions, project: Project, workspace: UvWorkspace, member: Member): Package {
  const source = memberSource(options, project, member);
  const spot = source?.kind === 'files' ? source.spots[0] : undefined;
  const requirements = member.pyproject ? requirementsIn(member.pyproject) : [];
  const needs = requirements.flatMap(({ name, isDevelopment, specifier }): Need | [] => {
    const sibling = memberNamed(workspace, name);
    const kind = isDevelopment ? 'development' : 'runtime';
    return sibling && sibling !== member ? { name: sibling.name, kind, range: specifier.value || undefined } : [];
  });
  return {
    name: member.name,
    directory: pathFrom(project.directory, member.directory),
    version: spot?.found.value,
    versionFile: pathFrom(project.directory, spot?.file.path ?? resolve(member.directory, 'pyproject.toml')),
    isPrivate: member.whyPrivate !== undefined,
    needs,
  };
}
