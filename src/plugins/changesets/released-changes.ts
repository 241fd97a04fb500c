import { join } from 'node:path';
import { decodeTextFile } from '../../edits/text-file.ts';
import { readBlob } from '../../git/blob.ts';
import { mask } from '../../system/secrets.ts';
import { isPrerelease } from '../../versioning/version.ts';
import type { DeclaredChange, NotesScope, NotesSubject, Writing } from '../kit/plugin.ts';
import { parseChangeFile, readChangeFiles } from './change-files.ts';
import { FOLDER } from './settings.ts';

const FACT = 'changesets:changes';

type Kept = Pick<DeclaredChange, 'file' | 'bumps' | 'text'>;

/** Whether a target gives the package of that name its version. */
export function covers(target: NotesSubject, name: string): boolean {
  return target.name === undefined ? (target.packages?.some((one) => one.name === name) ?? true) : target.name === name;
}

/**
 * The change files in the tree that belong to a release: the planned ones, and any that a fix has committed since.
 * Outside a release, all of them.
 */
export async function readPresentChanges({ project, head, targets, message }: NotesScope): Promise<DeclaredChange[]> {
  const isStable = targets.some(({ version }) => version !== undefined && !isPrerelease(version));
  const present = (await readChangeFiles(project.directory)).filter(({ isPrereleased }) => isStable || !isPrereleased);
  const planned = new Set(targets.flatMap(({ changeFiles = [] }) => changeFiles));
  if (message === undefined || !project.repository || !head || present.every(({ file }) => planned.has(file))) {
    return present;
  }
  const listing = await project.repository.git.output(['ls-tree', '-r', '-z', '--name-only', head, '--', FOLDER]);
  const committed = new Set(listing.split('\0'));
  return present.filter(({ file }) => planned.has(file) || committed.has(file));
}

/** All of a release's changes. Those whose files it has deleted already come from the journal, or else from git. */
export async function readReleasedChanges(scope: NotesScope, { recall, remember }: Writing): Promise<Kept[]> {
  const kept = recall?.<Kept[]>(FACT) ?? [];
  const changes = new Map(kept.map((change) => [change.file, change]));
  for (const { file, bumps, text } of await readPresentChanges(scope)) {
    changes.set(file, { file, bumps: { ...changes.get(file)?.bumps, ...bumps }, text });
  }
  for (const file of scope.targets.flatMap(({ changeFiles = [] }) => changeFiles)) {
    const deleted = changes.has(file) ? undefined : await readDeleted(scope, file);
    if (deleted) changes.set(file, deleted);
  }
  const storable = [...changes.values()].filter(({ text }) => mask(text) === text);
  if (JSON.stringify(storable) !== JSON.stringify(kept)) await remember?.(FACT, storable);
  return [...changes.values()];
}

async function readDeleted({ project, head }: NotesScope, file: string): Promise<DeclaredChange | undefined> {
  const { repository, directory } = project;
  if (!repository || !head) return undefined;
  const path = join(directory, file);
  const last = (await repository.git.output(['rev-list', '-1', head, '--', `:(literal)${file}`])).trim();
  const bytes = last && ((await readBlob(repository, last, path)) ?? (await readBlob(repository, `${last}^`, path)));
  return bytes ? parseChangeFile(file, decodeTextFile(path, bytes)) : undefined;
}
