import type { Command } from '../../system/command.ts';
import { uploadTimeoutMs } from '../../system/limits.ts';
import { once } from '../../system/once.ts';
import type { PlanContext } from '../kit/plugin.ts';
import { findTool, type InstalledTool } from '../kit/tool-version.ts';
import type { CargoOptions } from './options.ts';
import { type CargoRegistry, readSettings, registryOf, type Settings } from './registry.ts';
import type { CrateRelease, CrateReleases } from './releases.ts';

/** What the checks and the steps share. */
export interface CargoContext extends PlanContext, CrateReleases {
  options: CargoOptions;
  directory: string;
  settings(): Settings;
  registryOf(release: CrateRelease): CargoRegistry;
  installedCargo(): Promise<InstalledTool>;
  cargo(subcommand: string, releases: readonly CrateRelease[], args: readonly string[]): Command;
}

export function createCargoContext(
  options: CargoOptions,
  context: PlanContext,
  directory: string,
  releases: CrateReleases,
): CargoContext {
  const settings = once(() => readSettings(directory));
  return {
    ...context,
    ...releases,
    options,
    directory,
    settings,
    registryOf: ({ crate }) => registryOf(crate, options.registry, settings()),
    installedCargo: once(() => findTool('cargo', directory)),
    cargo: (subcommand, crates, args) => ({
      file: 'cargo',
      args: [subcommand, ...crates.flatMap(({ crate }) => ['--package', crate.name]), ...args],
      cwd: directory,
      // The receipt of an upload is a line that `term.quiet` would hide, and colours would break up.
      env: { CARGO_TERM_QUIET: 'false', CARGO_TERM_COLOR: 'never' },
      timeoutMs: uploadTimeoutMs(),
    }),
  };
}
