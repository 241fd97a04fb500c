import { pathFrom } from '../system/paths.ts';
import { captureBytes } from '../system/process.ts';
import type { Repository } from './repository.ts';

/** A file as checking out `revision` would write it; nothing where it is not there. */
export async function readBlob({ git, root }: Repository, revision: string, path: string): Promise<Buffer | undefined> {
  const name = `${revision}:${pathFrom(root, path)}`;
  const { exitCode, stdout } = await captureBytes(git.command(['cat-file', '--filters', name]));
  return exitCode === 0 ? stdout : undefined;
}
