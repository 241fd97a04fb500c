import { copyFileSync, existsSync, mkdtempSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Problem } from '../../system/problem.ts';
import { removeFolder } from '../../system/scratch-folder.ts';
import { releaseCommit } from '../kit/facts.ts';
import type { Artifact, Packing, WorkContext } from '../kit/plugin.ts';
import type { CargoContext } from './context.ts';
import { contentsOf, previewCrates, readCrateFile } from './crate-contents.ts';
import { judgeSize } from './crates-io.ts';
import { explainFailure } from './outcome.ts';
import { type CrateRelease, labelOf } from './releases.ts';
import { canPackTogether, patchesFor } from './unpublished-siblings.ts';

export function packing(cargoContext: CargoContext): Packing {
  return {
    title: cargoContext.uploads.length === 1 ? 'pack the crate' : 'pack the crates',
    allowFiles: cargoContext.options.allowFiles,
    packsAgainOnUpload: true,
    preview: (context) => previewCrates(cargoContext, context),
    async pack(context, folder) {
      // A new path each time, because cargo caches the siblings that it unpacks by that path.
      const target = mkdtempSync(join(folder, 'target-'));
      try {
        await packAll(cargoContext, target, context);
        const artifacts: Artifact[] = [];
        for (const release of cargoContext.uploads) {
          const path = join(folder, fileNameOf(release));
          copyFileSync(packedFile(release, target), path);
          await judgeSize(cargoContext, release, statSync(path).size, context);
          artifacts.push({
            id: release.crate.name,
            path,
            contents: contentsOf(cargoContext, release, await readCrateFile(path)),
          });
        }
        return artifacts;
      } finally {
        removeFolder(target);
      }
    },
  };
}

/** Packs one crate as `cargo publish` is about to, which works once its siblings are in the registry. Gives the path. */
export async function packForUpload(
  cargoContext: CargoContext,
  release: CrateRelease,
  context: WorkContext,
): Promise<string> {
  const flags = ['--no-verify', ...dirtyFlag(cargoContext, context)];
  await runPackage(cargoContext, [release], cargoContext.folder, flags, context, { isShown: false });
  return packedFile(release, cargoContext.folder);
}

/** Without a release commit, the new version itself is an uncommitted edit. */
export function dirtyFlag({ options, project }: CargoContext, context: WorkContext): string[] {
  return options.allowDirty || (project.repository && releaseCommit(context) === undefined) ? ['--allow-dirty'] : [];
}

async function packAll(cargoContext: CargoContext, target: string, context: WorkContext): Promise<void> {
  const { uploads, registryOf, options } = cargoContext;
  const dirty = dirtyFlag(cargoContext, context);
  const pack = (releases: readonly CrateRelease[], flags: readonly string[]): Promise<void> =>
    runPackage(cargoContext, releases, target, [...flags, ...(options.verify ? [] : ['--no-verify'])], context);
  if (uploads[0] && (await canPackTogether(cargoContext))) {
    return pack(uploads, ['--registry', registryOf(uploads[0]).name, ...dirty]);
  }
  for (const release of uploads) {
    const patches = patchesFor(cargoContext, release).flatMap((patch) => ['--config', patch]);
    // Cargo notes a patch in Cargo.lock, which counts as an uncommitted change. So it looks for real ones first.
    if (patches.length > 0)
      await runPackage(cargoContext, [release], target, ['--list', ...dirty], context, { isShown: false });
    await pack([release], patches.length > 0 ? [...patches, '--allow-dirty'] : dirty);
  }
}

async function runPackage(
  cargoContext: CargoContext,
  releases: readonly CrateRelease[],
  target: string,
  flags: readonly string[],
  context: WorkContext,
  { isShown = true } = {},
): Promise<void> {
  const command = cargoContext.cargo('package', releases, [...flags, '--target-dir', target]);
  const finished = await (isShown
    ? context.run(command)
    : context.run({ ...command, env: { CARGO_TERM_QUIET: 'true' } }, { shownAs: false, quiet: true }));
  if (finished.exitCode !== 0 && releases[0])
    throw explainFailure(cargoContext.registryOf(releases[0]), finished).problem;
}

/** Cargo names the file after the name and the version in the manifest that it packed. */
function packedFile(release: CrateRelease, target: string): string {
  const path = join(target, 'package', fileNameOf(release));
  if (existsSync(path)) return path;
  const made = readdirSync(join(target, 'package')).filter((name) => name.endsWith('.crate'));
  throw new Problem(`cargo packed ${made.join(', ')}, and not ${labelOf(release)}`, {
    advice: "Cargo.toml does not hold the release's version. Let the step `update-files` set it.",
  });
}

function fileNameOf({ crate, version }: CrateRelease): string {
  return `${crate.name}-${version}.crate`;
}
