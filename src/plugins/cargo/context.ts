import type { Command } from '../../system/command.ts';
import { once } from '../../system/once.ts';
import { dependencyLevels } from '../../versioning/dependency-levels.ts';
import type { PlanContext } from '../kit/plugin.ts';
import type { CargoOptions } from './options.ts';
import { type CargoRegistry, readSettings, registryOf } from './registry.ts';
import { type Crate, isPublishable, type Workspace } from './workspace.ts';

/** What the checks and the steps share. */
export interface CargoContext extends PlanContext {
  options: CargoOptions;
  version: string;
  workspace: Workspace;
  /** The crates to publish, each after those that it needs. */
  crates: Crate[];
  cycles: string[][];
  registryOf(crate: Crate): CargoRegistry;
  /** A cargo command on one crate, for its registry. */
  cargo(subcommand: string, crate: Crate, args: readonly string[]): Command;
}

export function createCargoContext(
  options: CargoOptions,
  context: PlanContext,
  directory: string,
  workspace: Workspace,
  version: string,
): CargoContext {
  const publishable = workspace.chosen.filter(isPublishable);
  const nameAt = new Map(publishable.map((crate) => [crate.directory, crate.name]));
  // Cargo drops a development dependency without a version from what it publishes.
  const needsOf = ({ name, dependencies }: Crate): [string, string[]] => [
    name,
    dependencies.flatMap((need) => (need.isDevelopment && !need.requirement ? [] : (nameAt.get(need.directory) ?? []))),
  ];
  const { levels, cycles } = dependencyLevels(new Map(publishable.map(needsOf)));
  const settings = once(() => readSettings(directory));
  const registry = (crate: Crate): CargoRegistry => registryOf(crate, options.registry, settings());
  return {
    ...context,
    options,
    version,
    workspace,
    crates: levels.flat().flatMap((name) => publishable.filter((crate) => crate.name === name)),
    cycles,
    registryOf: registry,
    cargo: (subcommand, crate, args) => ({
      file: 'cargo',
      args: [subcommand, '--package', crate.name, '--registry', registry(crate).name, ...args],
      cwd: directory,
    }),
  };
}
