import { routeFor } from '../route.ts';
import { findTools } from '../tools.ts';
import { allPackages, type Workspace } from './workspace.ts';

/** The versions that its registry has of the package in a folder; nothing for one that is never uploaded. */
export async function publishedVersions(workspace: Workspace, folder: string): Promise<string[] | undefined> {
  const member = allPackages(workspace).find(({ directory }) => directory === folder);
  if (member?.name === undefined || member.isPrivate) return undefined;
  const { registry } = await routeFor(member.name, member.fields, findTools(workspace));
  return Object.keys((await registry.packument())?.versions ?? {});
}
