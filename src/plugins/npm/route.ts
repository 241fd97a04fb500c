import type { NpmRegistry } from './client/registry.ts';
import { type NpmSettings, section } from './settings/translate.ts';
import type { Tools } from './tools.ts';

type Setting = 'tag' | 'access' | 'provenance' | 'provenance-file' | 'dry-run' | 'ignore-scripts' | 'script-shell';

/** Where a package goes, and with which settings. The checks and the upload share it, so they cannot disagree. */
export interface Route {
  registry: NpmRegistry;
  /** What npm must be told when it uploads from outside the project. */
  settings: NpmSettings;
  /** From `publishConfig` or the settings, in the package manager's order. */
  setting(key: Setting): unknown;
}

export async function routeFor(name: string, manifest: Record<string, unknown>, tools: Tools): Promise<Route> {
  const [{ NpmRegistry }, { knownToNpm }, config, packageManager, npmVersion] = await Promise.all([
    import('./client/registry.ts'),
    import('./client/config.ts'),
    tools.config(),
    tools.packageManager(),
    tools.npmVersion(),
  ]);
  const scope = scopeOf(name);
  // npm still honours the old top-level "tag".
  const publishConfig = {
    ...section(manifest, 'publishConfig'),
    ...(typeof manifest.tag === 'string' && { tag: manifest.tag }),
  };
  const overrides = packageManager.settingsFor({ scope, publishConfig, config });
  return {
    registry: new NpmRegistry(name, { ...config.options(overrides), userAgent: userAgent('npm', npmVersion) }),
    settings: knownToNpm({ ...config.project, ...overrides }),
    setting: (key) => overrides[key] ?? config.get(key),
  };
}

/** With its `@`. */
export function scopeOf(name: string): string | undefined {
  return /^@[^/]+/.exec(name)?.[0];
}

/** In the form that the public registry, and scripts that look for their package manager, read. */
export function userAgent(program: string, version = '?'): string {
  return `${program}/${version} node/${process.version} ${process.platform} ${process.arch}`;
}
