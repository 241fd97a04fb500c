import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { FileEdit } from '../../../../edits/file-edit.ts';
import { editText, type Replacement, readTextFile, type TextFile } from '../../../../edits/text-file.ts';
import type { Workspace } from '../workspace.ts';
import { type CatalogChange, type Change, movesRanges } from './change.ts';
import { bunLock, npmLock } from './json-locks.ts';
import { yarnLock } from './yarn-lock.ts';

type Editor = (
  file: TextFile,
  changes: readonly Change[],
  catalogs: readonly CatalogChange[],
) => Replacement[] | Promise<Replacement[]>;

const EDITORS: Record<string, Editor> = {
  'package-lock.json': npmLock,
  'npm-shrinkwrap.json': npmLock,
  'bun.lock': bunLock,
  'yarn.lock': yarnLock,
  'pnpm-lock.yaml': async (file, changes, catalogs) =>
    movesRanges(changes, catalogs) ? (await import('./pnpm-lock.ts')).pnpmLock(file, changes, catalogs) : [],
};

/** Our own entries in every lock file at the root, and in those that a member keeps for itself. */
export async function lockEdits(
  { root }: Workspace,
  changes: readonly Change[],
  catalogs: readonly CatalogChange[],
): Promise<FileEdit[]> {
  const edits = await editsIn(root, changes, catalogs);
  for (const change of changes) {
    if (change.place !== '.')
      edits.push(...(await editsIn(change.member.directory, [{ ...change, place: '.' }], catalogs)));
  }
  return edits;
}

async function editsIn(
  folder: string,
  changes: readonly Change[],
  catalogs: readonly CatalogChange[],
): Promise<FileEdit[]> {
  const edits: FileEdit[] = [];
  const names = readdirSync(folder);
  for (const [name, editor] of Object.entries(EDITORS)) {
    const file = names.includes(name) ? readTextFile(join(folder, name)) : undefined;
    const replacements = file ? await editor(file, changes, catalogs) : [];
    if (file && replacements.length > 0) edits.push(editText(file, replacements));
  }
  return edits;
}
