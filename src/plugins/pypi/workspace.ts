import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import { readTextFile } from '../../edits/text-file.ts';
import { parseToml, type TomlDocument, tomlList, tomlValue } from '../../edits/toml.ts';
import { foldersUpFrom, globPattern, isWithin } from '../../system/paths.ts';
import { Problem } from '../../system/problem.ts';
import type { Project } from '../kit/plugin.ts';
import { normalName } from './pep440.ts';
import { type PythonProject, readPythonProject } from './python-project.ts';

export type Member = PythonProject & { name: string };

export interface UvWorkspace {
  directory: string;
  root: TomlDocument;
  /** With the root, where that is a package. */
  members: Member[];
}

/** The workspace whose root is this folder. */
export function readUvWorkspace(directory: string): UvWorkspace | undefined {
  const file = readTextFile(join(directory, 'pyproject.toml'));
  const root = file && parseToml(file);
  if (!root || tomlValue(root, 'tool', 'uv', 'workspace') === undefined) return undefined;
  const manifestsIn = (list: string): string[] =>
    tomlList(root, 'tool', 'uv', 'workspace', list).map(
      (glob) => `${globPattern(glob).replace(/\/+$/, '')}/pyproject.toml`,
    );
  const folders = globSync(manifestsIn('members'), { cwd: directory, ignore: manifestsIn('exclude') })
    .sort()
    .map((path) => resolve(directory, path, '..'));
  const members = [...new Set([directory, ...folders])].flatMap(readMember);
  const hasBuildSystem = ({ pyproject, setupPy }: Member): boolean =>
    Boolean(pyproject?.data['build-system'] ?? setupPy);
  const whyNoPackage = (member: Member): string | undefined => {
    const isPackage = member.pyproject && tomlValue(member.pyproject, 'tool', 'uv', 'package');
    if (isPackage === false) return 'tool.uv.package = false';
    // uv builds no project that lacks one. Such a root usually just gathers the members.
    return !isPackage && !hasBuildSystem(member) && members.some(hasBuildSystem) ? 'no [build-system]' : undefined;
  };
  return {
    directory,
    root,
    members: members.map((one) => ({ ...one, whyPrivate: one.whyPrivate ?? whyNoPackage(one) })),
  };
}

export function requireUvWorkspace(directory: string): UvWorkspace {
  const workspace = readUvWorkspace(directory);
  if (workspace) return workspace;
  throw new Problem(`${join(directory, 'pyproject.toml')} has no [tool.uv.workspace].`, {
    advice: "Set `directory` to the workspace's root, or take `workspaces` out of the pypi entry.",
  });
}

/** The workspace of which the package in this folder is the root or a member. */
export function findUvWorkspace(project: Project, directory: string): UvWorkspace | undefined {
  for (const folder of foldersInProject(project, directory)) {
    const workspace = readUvWorkspace(folder);
    if (workspace?.members.some((member) => member.directory === directory)) return workspace;
  }
  return undefined;
}

/** The project's own, or its uv workspace's. */
export function findUvLock(project: Project, directory: string): string | undefined {
  return foldersInProject(project, directory)
    .map((folder) => join(folder, 'uv.lock'))
    .find((path) => existsSync(path));
}

/** The folder, then each one above it in the repository. */
function foldersInProject({ repository, directory: top }: Project, directory: string): string[] {
  return foldersUpFrom(directory).filter((folder) => isWithin(repository?.root ?? top, folder));
}

/** uv resolves a member's name to that member, and never to an index. */
export function memberNamed({ members }: UvWorkspace, name: string): Member | undefined {
  return members.find((member) => normalName(member.name) === name);
}

function readMember(directory: string): Member | [] {
  const python = readPythonProject(directory);
  return python?.name === undefined ? [] : { ...python, name: python.name };
}
