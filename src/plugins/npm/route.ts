import { isRecord } from '../../system/json.ts';
import type { NpmConfig, NpmSettings } from './client/config.ts';
import type { NpmRegistry } from './client/registry.ts';
import type { Package } from './workspace/package.ts';
import type { Workspace } from './workspace/workspace.ts';

/** Where a package goes, and with which settings. The checks and the upload share it, so they cannot disagree. */
export interface Route {
  registry: NpmRegistry;
  /** What npm must be told when it uploads from outside the project. */
  settings: NpmSettings;
  /** From `publishConfig`, else from the settings. */
  setting(key: 'tag' | 'access' | 'provenance' | 'dry-run'): unknown;
}

export async function findRoute(
  name: string,
  member: Package,
  workspace: Workspace,
  config: NpmConfig,
): Promise<Route> {
  const { NpmRegistry } = await import('./client/registry.ts');
  const publishConfig = isRecord(member.fields.publishConfig) ? member.fields.publishConfig : {};
  const scope = /^@[^/]+/.exec(name)?.[0];
  const own =
    workspace.client.id === 'npm'
      ? {}
      : await (await import('./settings/own-settings.ts')).ownSettings(workspace, { scope, publishConfig, config });
  const overrides = { ...own, ...publishConfig };
  return {
    registry: new NpmRegistry(name, config.options(overrides)),
    settings: { ...config.project, ...own },
    setting: (key) => overrides[key] ?? config.get(key),
  };
}
