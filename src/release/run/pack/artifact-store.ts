import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { StepContext } from '../../../engine/step.ts';
import type { Artifact, ArtifactChecksum, PackedArtifact } from '../../../plugins/kit/plugin.ts';
import { readFileIfPresent } from '../../../system/atomic-file.ts';
import { sha256Of } from '../../../system/file-hash.ts';
import { safeName, storeFile, workFolder } from '../../journal/folder.ts';

type Recall = Pick<StepContext, 'recall'>;

/** What one entry has packed. The checksums are in the journal, and the files stay on this machine. */
export class ArtifactStore {
  /** Where the entry builds. */
  readonly folder: string;
  readonly #pathsFile: string;
  /** By path and stat, so that a large file is read once in a run. */
  readonly #hashes = new Map<string, string>();

  constructor(
    stateFolder: string,
    private readonly name: string,
  ) {
    this.folder = join(workFolder(stateFolder), 'packed', safeName(name));
    this.#pathsFile = `${this.folder}.json`;
  }

  checksums(journal: Recall): ArtifactChecksum[] {
    return journal.recall<ArtifactChecksum[]>(checksumsFact(this.name)) ?? [];
  }

  packedAtMs(): number {
    return statSync(this.#pathsFile, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  }

  /** The artifacts, or nothing where any is gone or has other bytes than the journal says. */
  async verified(journal: Recall): Promise<PackedArtifact[] | undefined> {
    const stored = readFileIfPresent(this.#pathsFile);
    if (!stored || !journal.recall(checksumsFact(this.name))) return undefined;
    const paths = new Map<string, string>(JSON.parse(stored.toString()));
    const artifacts: PackedArtifact[] = [];
    for (const checksum of this.checksums(journal)) {
      const path = paths.get(checksum.id);
      if (!path || (await this.#hash(path)) !== checksum.sha256) return undefined;
      artifacts.push({ ...checksum, path });
    }
    return artifacts;
  }

  async keep(built: readonly Artifact[], context: StepContext): Promise<PackedArtifact[]> {
    const earlier = new Map(
      this.checksums(context).map(({ id, sha256, earlierSha256 }) => [id, [...earlierSha256, sha256]]),
    );
    const artifacts: PackedArtifact[] = [];
    for (const { id, path } of built) {
      const { size } = statSync(path);
      const sha256 = (await this.#hash(path)) ?? '';
      artifacts.push({ id, path, size, sha256, earlierSha256: earlier.get(id)?.filter((one) => one !== sha256) ?? [] });
    }
    storeFile(this.#pathsFile, JSON.stringify(built.map(({ id, path }) => [id, path])));
    await context.remember(
      checksumsFact(this.name),
      artifacts.map(({ path: _local, ...checksum }) => checksum),
    );
    return artifacts;
  }

  async #hash(path: string): Promise<string | undefined> {
    const stats = statSync(path, { throwIfNoEntry: false, bigint: true });
    if (!stats?.isFile()) return undefined;
    const key = `${stats.size} ${stats.ctimeNs} ${path}`;
    if (!this.#hashes.has(key)) this.#hashes.set(key, await sha256Of(path));
    return this.#hashes.get(key);
  }
}

export function checksumsFact(entryName: string): string {
  return `checksums:packed:${entryName}`;
}
