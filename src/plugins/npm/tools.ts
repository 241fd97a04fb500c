import { join } from 'node:path';
import { readJsonManifest } from '../../edits/json-manifest.ts';
import { once } from '../../system/once.ts';
import type { NpmConfig } from './client/config.ts';
import { askTool } from './settings/ask-tool.ts';
import { findPackageManager } from './settings/package-manager.ts';
import type { PackageManager } from './settings/translate.ts';
import type { Workspace } from './workspace/workspace.ts';

/** What the programs say of themselves. Each is asked once in a run, and only when it is needed. */
export interface Tools {
  config(): Promise<NpmConfig>;
  /** Missing where npm is not installed, or does not say. */
  npmVersion(): Promise<string | undefined>;
  /** The project's own. */
  packageManager(): Promise<PackageManager>;
}

const known = new WeakMap<Workspace, Tools>();

export function findTools(workspace: Workspace): Tools {
  const tools = known.get(workspace) ?? createTools(workspace);
  known.set(workspace, tools);
  return tools;
}

function createTools({ root, client }: Workspace): Tools {
  const config = once(async () => (await import('./client/config.ts')).loadNpmConfig(root));
  const npmVersion = once(async () => {
    const { npmFolder } = await config();
    if (npmFolder) return readJsonManifest(join(npmFolder, 'package.json')).version;
    const printed = await askTool('npm', ['--version'], root).catch(() => '');
    return /^\d+\.\d+\.\d+/m.exec(printed)?.[0];
  });
  return { config, npmVersion, packageManager: once(() => findPackageManager(client.id, root, npmVersion)) };
}
