import type { Project } from '../../kit/plugin.ts';
import { type Package, readPackage } from '../workspace/package.ts';
import { readWorkspace } from '../workspace/workspace.ts';

const MEMBERS = new WeakMap<Project, Promise<Package[]>>();

/** The packages at the project's root. A workspace's are read once, since finding them may walk a large tree. */
export async function membersOf(project: Project, isWorkspace: boolean): Promise<Package[]> {
  if (!isWorkspace) return [readPackage(project.directory)];
  const members = MEMBERS.get(project) ?? readWorkspace(project.directory).then((workspace) => workspace.members);
  MEMBERS.set(project, members);
  return members;
}
