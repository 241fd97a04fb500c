import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { foundVersion, insideProject, notReleased, targetAt } from '../kit/package-place.ts';
import type { EditStep, Plugin } from '../kit/plugin.ts';
import { publishChecks } from './checks.ts';
import { createCargoContext } from './context.ts';
import { cargoEdits } from './edits.ts';
import { type CargoOptions, cargoOptions } from './options.ts';
import { publishStep } from './publish.ts';
import { isPublishable, readWorkspace } from './workspace.ts';

export const plugin: Plugin<CargoOptions> = {
  options: cargoOptions,
  detect: async ({ directory }) =>
    existsSync(join(directory, 'Cargo.toml')) && readWorkspace(directory, undefined).chosen.length > 0 ? {} : undefined,
  async currentVersions({ directory, crates }, project) {
    const { chosen } = readWorkspace(insideProject(project, directory), crates);
    // An xtask or an example, left at 0.1.0, says nothing of the project's version.
    const telling = chosen.some(isPublishable) ? chosen.filter(isPublishable) : chosen;
    const byFile = new Map(
      telling.flatMap(({ version }) => (version ? [[version.manifest.file.path, version.found.value]] : [])),
    );
    return [...byFile].flatMap(([path, version]) => foundVersion(project, path, version));
  },
  async plan(options, context) {
    const directory = insideProject(context.project, options.directory);
    const target = targetAt(context, directory);
    if (!target) return notReleased(join(options.directory, 'Cargo.toml'));
    const edit: EditStep = {
      phase: 'update-files',
      title: 'set the version in Cargo.toml and Cargo.lock',
      edits: async () => cargoEdits(readWorkspace(directory, options.crates), target.version),
    };
    if (!options.publish) return { steps: [edit] };
    const cargoContext = createCargoContext(
      options,
      context,
      directory,
      readWorkspace(directory, options.crates),
      target.version,
    );
    return {
      checks: publishChecks(cargoContext),
      steps: [edit, ...cargoContext.crates.map((crate) => publishStep(cargoContext, crate))],
    };
  },
};
