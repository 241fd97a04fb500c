import { resolve } from 'node:path';
import type { NpmConfig } from '../../system/npm/config.ts';
import { once } from '../../system/once.ts';
import { keepSecret } from '../../system/secrets.ts';
import { linksOf } from '../../workspace/links.ts';
import { dependencyLevels } from '../../workspace/order.ts';
import type { Package } from '../../workspace/package.ts';
import type { BumpOf } from '../../workspace/version-edits.ts';
import { readLonePackage, readWorkspace, type Workspace } from '../../workspace/workspace.ts';
import type { PlanContext, Project } from '../plugin.ts';
import type { NpmOptions } from './options.ts';
import { findRoute, type Route } from './route.ts';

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
export interface Scene {
  options: NpmOptions;
  plan: PlanContext;
  workspace: Workspace;
  bumpOf: BumpOf;
  levels: Upload[][];
  cycles: string[][];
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

export function openWorkspace(options: NpmOptions, { directory, repository }: Project): Promise<Workspace> {
  const folder = resolve(directory, options.directory);
  return options.workspaces ? readWorkspace(folder) : readLonePackage(folder, repository?.root ?? directory);
}

export async function setScene(options: NpmOptions, plan: PlanContext): Promise<Scene> {
  const workspace = await openWorkspace(options, plan.project);
  const targets = new Map(plan.release.targets.map((target) => [target.name, target]));
  const bumpOf: BumpOf = (member) =>
    targets.get(undefined) ?? (member === workspace.rootPackage ? undefined : targets.get(member.name));
  const config = once(async () => (await import('../../system/npm/config.ts')).loadNpmConfig(workspace.root));
  const uploads = new Map<string, Omit<Upload, 'level'>>();
  for (const member of options.publish ? workspace.members : []) {
    const { name } = member;
    const version = bumpOf(member)?.version;
    if (member.isPrivate || name === undefined || version === undefined) continue;
    const route = once(async () => findRoute(name, member, workspace, await config()));
    // npm leaves build metadata out of what it publishes.
    const published = version.replace(/\+.*/, '');
    uploads.set(name, { name, version: published, id: `${name}@${published}`, member, route });
  }
  const needsOf = (member: Package): string[] =>
    linksOf(member, workspace).flatMap(({ isRuntime, name }) => (isRuntime ? name : []));
  const order = dependencyLevels(new Map([...uploads].map(([name, { member }]) => [name, needsOf(member)])));
  const levels = order.levels.map((names, level) =>
    names.flatMap((name) => uploads.get(name) ?? []).map((upload) => ({ ...upload, level })),
  );
  keepSecret(plan.otp);
  return {
    options,
    plan,
    workspace,
    bumpOf,
    levels,
    cycles: order.cycles,
    config,
    code: plan.otp,
    npmAsks: uploads.size === 1 && !options.stage,
    lags: false,
    packing: Promise.resolve(),
  };
}
