import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readFileIfPresent } from '../../system/atomic-file.ts';
import { pathFrom } from '../../system/paths.ts';
import type { LoadedProject } from '../project/loaded-project.ts';
import { sameBytes, setFile } from './file-changes.ts';
import { stateFolder, storeFile } from './folder.ts';

/** Reverts files, and first keeps a copy of each: a step's change may hold an edit that the user saved meanwhile. */
export class RevertedFiles {
  readonly #folder: string;
  readonly #root: string;

  constructor({ project: { directory, repository } }: LoadedProject, label = new Date().toISOString()) {
    this.#folder = join(stateFolder(directory, repository), 'reverted', label.replace(/[:.]/g, '-'));
    this.#root = repository?.root ?? directory;
  }

  /** Where the copies are; nothing while there are none. */
  get folder(): string | undefined {
    return existsSync(this.#folder) ? this.#folder : undefined;
  }

  /** Gives a file this content, or removes it. */
  revert(path: string, content: Buffer | undefined): void {
    const current = readFileIfPresent(path);
    if (sameBytes(current, content)) return;
    const copy = join(this.#folder, pathFrom(this.#root, path));
    let free = copy;
    for (let number = 2; existsSync(free) && !sameBytes(readFileIfPresent(free), current); number++)
      free = `${copy}.${number}`;
    if (current && !existsSync(free)) storeFile(free, current);
    setFile(path, content);
  }
}
