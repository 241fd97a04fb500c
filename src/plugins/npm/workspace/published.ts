import type { NpmConfig } from '../client/config.ts';
import { findRoute } from '../route.ts';
import { allPackages, type Workspace } from './workspace.ts';

const configs = new WeakMap<Workspace, Promise<NpmConfig>>();

/** The versions that its registry has of the package in a folder; nothing for one that is never uploaded. */
export async function publishedVersions(workspace: Workspace, folder: string): Promise<string[] | undefined> {
  const member = allPackages(workspace).find(({ directory }) => directory === folder);
  if (member?.name === undefined || member.isPrivate) return undefined;
  const config =
    configs.get(workspace) ?? import('../client/config.ts').then(({ loadNpmConfig }) => loadNpmConfig(workspace.root));
  configs.set(workspace, config);
  const { registry } = await findRoute(member.name, member, workspace, await config);
  return Object.keys((await registry.packument())?.versions ?? {});
}
