import { once } from '../../system/once.ts';
import { keepSecret } from '../../system/secrets.ts';
import type { PlanContext } from '../kit/plugin.ts';
import type { NpmConfig } from './client/config.ts';
import type { NpmOptions } from './options.ts';
import { findRoute, type Route } from './route.ts';
import type { Package } from './workspace/package.ts';
import { findReleasedPackages, type ReleasedPackages } from './workspace/released.ts';
import type { Workspace } from './workspace/workspace.ts';

/** One version of one package that goes to a registry. */
export interface Upload {
  name: string;
  version: string;
  /** `<name>@<version>`. */
  id: string;
  member: Package;
  /** It goes out after the uploads of all lower levels. */
  level: number;
  route(): Promise<Route>;
}

/** All that the npm checks and steps work with. */
export interface NpmContext {
  options: NpmOptions;
  plan: PlanContext;
  workspace: Workspace;
  released: ReleasedPackages;
  levels: Upload[][];
  config(): Promise<NpmConfig>;
  /** The one-time code in hand. It lives only in memory. */
  code: string | undefined;
  /** npm gets the terminal, to ask for a code or a passkey. It would ask at every package, where our code serves many. */
  npmAsks: boolean;
  /** The registry has been slow to show a version, so no later upload waits for it again. */
  lags: boolean;
  /** Settles when no package is being packed. */
  packing: Promise<unknown>;
}

export async function createNpmContext(options: NpmOptions, plan: PlanContext): Promise<NpmContext> {
  const released = await findReleasedPackages(options, plan);
  const { workspace } = released;
  const config = once(async () => (await import('./client/config.ts')).loadNpmConfig(workspace.root));
  const levels = released.levels.map((packages, level) =>
    packages.map(({ name, version, member }): Upload => {
      // npm leaves build metadata out of what it publishes.
      const published = version.replace(/\+.*/, '');
      const route = once(async () => findRoute(name, member, workspace, await config()));
      return { name, version: published, id: `${name}@${published}`, member, level, route };
    }),
  );
  keepSecret(plan.otp);
  return {
    options,
    plan,
    workspace,
    released,
    levels,
    config,
    code: plan.otp,
    npmAsks: levels.flat().length === 1 && !options.stage,
    lags: false,
    packing: Promise.resolve(),
  };
}
