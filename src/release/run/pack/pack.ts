import { mkdirSync } from 'node:fs';
import type { PackedArtifact, Packing, WorkContext } from '../../../plugins/kit/plugin.ts';
import { removeFolder } from '../../../system/scratch-folder.ts';
import type { LoadedProject } from '../../project/loaded-project.ts';
import { keepingTrackedFiles } from '../tracked-files.ts';
import { requireReleasedFiles } from '../tree-guard.ts';
import type { ArtifactStore } from './artifact-store.ts';
import { contentsOf, describeStrayFiles, findUntracked, refuseCredentials } from './untracked-files.ts';

/** Builds an entry's packages from the release commit, looks inside them, and journals their checksums. */
export async function packAndInspect(
  loaded: LoadedProject,
  packing: Packing,
  store: ArtifactStore,
  context: WorkContext,
  releaseBeganMs: number,
): Promise<PackedArtifact[]> {
  const { project } = loaded;
  await requireReleasedFiles(loaded, context, { canForce: false });
  removeFolder(store.folder);
  mkdirSync(store.folder, { recursive: true });
  const artifacts = await keepingTrackedFiles(loaded, context, () => packing.pack(context, store.folder));
  const untracked = await findUntracked(project, artifacts.map(contentsOf), packing);
  refuseCredentials(untracked);
  const inPackages = untracked.filter(({ contents }) => artifacts.some((artifact) => artifact.contents === contents));
  const warning = await describeStrayFiles(project, inPackages, releaseBeganMs);
  if (warning) context.warn(warning);
  return store.keep(artifacts, context);
}
