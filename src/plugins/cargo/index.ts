import { join } from 'node:path';
import { insideProject, notReleased, packageReleases, targetAt } from '../kit/package-place.ts';
import type { EditStep, PlanContext, Plugin } from '../kit/plugin.ts';
import { publishChecks } from './checks.ts';
import { createCargoContext } from './context.ts';
import { cargoDetection } from './detect.ts';
import { cargoEdits } from './edits.ts';
import { type CargoOptions, cargoOptions } from './options.ts';
import { packing } from './pack.ts';
import { currentVersions, isLoneCrate, packages, publishedVersions, workspaceOf } from './packages.ts';
import { publishStep } from './publish.ts';
import { type CrateReleases, planCrates } from './releases.ts';
import { cargoScheme } from './scheme.ts';

export const plugin: Plugin<CargoOptions> = {
  options: cargoOptions,
  ...cargoDetection,
  scheme: cargoScheme,
  currentVersions,
  packages,
  publishedVersions,
  async plan(options, context) {
    const directory = insideProject(context.project, options.directory);
    const releases = readReleases(options, context);
    if (releases.byFolder.size === 0 && releases.workspace.chosen.length > 0) {
      return notReleased(join(options.directory, 'Cargo.toml'));
    }
    const edit: EditStep = {
      phase: 'update-files',
      title: 'set the version in Cargo.toml and Cargo.lock',
      edits: async () => cargoEdits(readReleases(options, context)),
    };
    if (!options.publish || releases.uploads.length === 0) return { steps: [edit] };
    const cargoContext = createCargoContext(options, context, directory, releases);
    return {
      checks: publishChecks(cargoContext),
      packing: packing(cargoContext),
      steps: [edit, ...releases.uploads.map((release) => publishStep(cargoContext, release))],
    };
  },
};

function readReleases(options: CargoOptions, context: PlanContext): CrateReleases {
  const workspace = workspaceOf(options, context.project);
  const releaseAt = isLoneCrate(options, workspace)
    ? (folder: string) => targetAt(context, folder)
    : packageReleases(context);
  return planCrates(workspace, releaseAt);
}
